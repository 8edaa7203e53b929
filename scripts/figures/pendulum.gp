eval terminal_size(1200, 440)
set multiplot layout 1,2 title 'A pendulum, at the step 0.1'
set xlabel 't'
set key center right samplen 2
do for [column in "theta energy"] {
    set ylabel column eq 'theta' ? 'angle' : 'energy'
    if (column eq "theta") { set key off; set yrange [-3.2:3.2] } else { set key on; set yrange [0:1000] }
    plot 'pendulum-reference.csv' using 't':column with lines ls 4 title 'reference', \
         for [m = 1:3] 'pendulum-'.word(methods, m).'.csv' using 't':column with lines ls m title word(methods, m)
}
unset multiplot
