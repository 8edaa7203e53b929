eval terminal_size(760, 500)
array T[3]
array Y[3]
stats 'curvature-be.csv' using (T[$0 + 1] = $1):(Y[$0 + 1] = $2) nooutput
stats 'curvature-be-filter.csv' using (filtered = $2) nooutput
line(t) = Y[1] + (Y[2] - Y[1])*(t - T[1])/(T[2] - T[1])
parabola(t, y) = line(t) + (y - line(T[3]))*(t - T[1])*(t - T[2])/((T[3] - T[1])*(T[3] - T[2]))
set xrange [T[1] - 0.1:T[3] + 0.2]
set xtics ('t_{n-1}' T[1], 't_n' T[2], 't_{n+1}' T[3])
unset ytics
set offsets 0, 0, 0.15, 0.1
set ylabel 'y'
set title "The filter flattens the parabola φ, whose curvature is κ = k_{n-1} k_n φ''"
set key left top Left reverse
set arrow from T[3], Y[3] to T[3], filtered filled lw 1
set label ' y*' at T[3] + 0.01, Y[3]
set label ' y_{n+1}' at T[3] + 0.01, filtered
set label ' P' at T[3] + 0.01, line(T[3])
within(t) = t <= T[3] ? 1 : NaN
set samples 1301
plot within(x)*parabola(x, Y[3]) ls 1 title 'after backward Euler', \
     within(x)*parabola(x, filtered) ls 2 title 'after the filter', \
     within(x)*line(x) lc rgb '#777777' dt 2 title 'the line through the past', \
     'curvature-be.csv' with points pt 7 ps 1.3 lc rgb 'black' notitle, \
     'curvature-be-filter.csv' with points pt 7 ps 1.3 lc rgb 'black' notitle
