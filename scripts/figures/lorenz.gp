eval terminal_size(1200, 800)
set multiplot layout 2,2
set xlabel 't'
set ylabel 'x'
set yrange [-12:-1]
set key top right samplen 2
do for [step in "0.005 0.01 0.02 0.04"] {
    set title 'Lorenz, step '.step
    plot 'lorenz-reference.csv' using 't':'x' with lines ls 4 title 'reference', \
         for [m = 1:3] 'lorenz-'.word(methods, m).'-'.step.'.csv' using 't':'x' with lines ls m title word(methods, m)
}
unset multiplot
