eval terminal_size(1200, 430)
set multiplot layout 1,3
set size ratio -1
set xrange [-2:5]
set yrange [-3.5:3.5]
set xlabel 'Re kλ'
set ylabel 'Im kλ'
set object 1 rectangle from graph 0,0 to graph 1,1 behind fc rgb '#d6e8f5' fs solid noborder
set zeroaxis lt 1 lc rgb '#777777' lw 0.7
set grid front
unset grid
do for [m = 1:3] {
    set title word(methods, m).': stable where shaded'
    file = 'region-'.word(methods, m).'.csv'
    plot file using 're':'im' with filledcurves closed fc rgb 'white' notitle, \
         file using 're':'im' with lines ls m dt 1 notitle
}
unset multiplot
