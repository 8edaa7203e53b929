eval terminal_size(720, 600)
set size ratio -1
set xrange [-1:5]
set yrange [-3:3]
set xlabel 'Re kλ'
set ylabel 'Im kλ'
set title 'Each method is stable outside its curve'
set key outside right top
plot for [m = 1:3] 'region-'.word(methods, m).'.csv' using 're':'im' with lines ls m title word(methods, m)
