eval terminal_size(1000, 840)
set multiplot layout 3,1
set xlabel 't'
set ylabel 'x'
set yrange [-2.2:3]
set ytics 1
set key top right horizontal
do for [run in "fixed 0.1 0.4"] {
    set title run eq 'fixed' ? 'Fixed step 0.1' : 'Halving and doubling, TOL = '.run
    plot 'quasi-exact.csv' with lines ls 4 title 'exact', \
         'quasi-'.run.'.csv' using 't':'x' with lines ls 2 title 'be-filter'
}
unset multiplot
