eval terminal_size(1000, 560)
set xrange [0:3]
set yrange [0:2.5]
set xlabel 'step ratio τ'
set ylabel 'filter strength ν'
set key outside right top Left reverse spacing 1.4
plot 1 + x lc rgb '#CC79A7' lw 1.3 title 'curvature is reduced below 1 + τ', \
     'plane.csv' using 'tau':'second_order' with lines ls 2 title 'second order', \
     (1 + x)/(3*x) lc rgb '#D55E00' lw 1.3 dt (6, 4) title 'A-stability bound as printed', \
     'plane.csv' using 'tau':($1 >= 1 ? $3 : NaN) with lines lc rgb 'black' lw 1.3 title 'the bound corrected, for τ ≥ 1'
