# Takes folder, which has a CSV for each of the models, and cvode and ida, the names to give those.
columns = 6
rows = words(models)/columns + 1
eval terminal_size(260*columns, 310*rows)
set multiplot layout rows,columns
set logscale y
set xrange [2:9]
set xtics 1
set lmargin 6
set key off
solvers = "dense klu adams msbdf rk8pd ida-dense ida-klu befint"
legend(s) = s <= 3 ? cvode.", ".word("dense KLU Adams", s) : s <= 5 ? "GSL ".word(solvers, s) : \
    s <= 7 ? ida.", ".word("dense KLU", s - 5) : "befint"
colour(s) = word("#E69F00 #D55E00 #CC79A7 #009E73 #555555 #E69F00 #D55E00 #0072B2", s)
symbol(s) = word("4 8 12 1 2 6 10 7", s) + 0
do for [model in models] {
    set title model offset 0,-0.7
    plot for [s = 1:8] folder."/".model.".csv" using 'digits':(strcol(1) eq word(solvers, s) ? 1e3*$4 : NaN) \
        with points lc rgb colour(s) pt symbol(s) ps 0.7 lw 0.7
}
unset title; unset border; unset tics; unset grid
set lmargin 1
set key center center Left reverse samplen 1 title "Milliseconds against\ncorrect digits"
plot [][1:2] for [s = 1:8] keyentry with points lc rgb colour(s) pt symbol(s) title legend(s), NaN notitle
unset multiplot
