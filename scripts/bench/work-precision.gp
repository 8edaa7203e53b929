eval terminal_size(1200, 760)
set multiplot layout 2,3
set logscale y
set xrange [2:10]
set xtics 2
set xlabel 'correct digits'
set ylabel 'milliseconds'
set key off
solvers = "befint cvode msbdf"
legend(s) = word("befint 'CVODE (Debian, unoptimised)' 'GSL msbdf'", s)
do for [problem in "robertson van-der-pol oregonator hires pollution"] {
    set title problem
    plot for [s = 1:3] points using 'digits':(strcol(1) eq problem && strcol(2) eq word(solvers, s) ? 1e3*$5 : NaN) \
        with points ls (s == 1 ? 2 : s == 2 ? 1 : 3) pt (3 + 2*s) ps 0.8
}
unset title; unset border; unset tics; unset xlabel; unset ylabel; unset grid
set key center center Left reverse
plot [][1:2] for [s = 1:3] keyentry with points ls (s == 1 ? 2 : s == 2 ? 1 : 3) pt (3 + 2*s) title legend(s), NaN notitle
unset multiplot
