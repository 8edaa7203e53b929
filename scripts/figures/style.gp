# What all the figures share.
terminal_size(width, height) = sprintf("set terminal pngcairo size %d,%d font 'sans,12' linewidth 1.5", width, height)
set encoding utf8
set datafile separator ','
set datafile columnheaders
set tics nomirror
set grid lc rgb '#dddddd' lt 1 lw 0.5
methods = "be be-filter bdf2"
set style line 1 lc rgb '#E69F00' lw 1.3
set style line 2 lc rgb '#0072B2' lw 1.3
set style line 3 lc rgb '#009E73' lw 1.3 dt (6, 4)
set style line 4 lc rgb '#bbbbbb' lw 4
