eval terminal_size(1200, 720)
set multiplot layout 2,3 title "Sussman's problem: u_1 goes to 0, and u_2 to 1"
set xlabel 't'
set yrange [-0.4:1.5]
set key center right samplen 2
do for [step in "0.1 0.5 1 2 10 100"] {
    set title 'step '.step
    spacing = step + 0 < 1 ? 2 : 5*step
    set xtics spacing
    plot for [m = 1:2] for [u = 2:3] 'sussman-'.word(methods, m).'-'.step.'.csv' using 1:u \
        with linespoints ls m pt 7 ps (step + 0 < 0.5 ? 0 : 0.6) title (u == 2 ? word(methods, m) : '')
}
unset multiplot
