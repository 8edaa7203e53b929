# Turns one command's output into the claims that release.c checks. `section` is as in `record`, and
# `truth` names the file with the values to expect.
function abs(x) { return x < 0 ? -x : x }
function max(a, b) { return a > b ? a : b }
function is_number(cell) { return cell ~ /^-?[0-9.]+(e[-+]?[0-9]+)?$/ }

# Newton's iterations may turn on the last bit, and an adaptive run's steps on anything.
function is_free(name) {
    return kind == "shape" || name == "rhs_evals" || (kind != "rounding" && name ~ /^solver\./)
}

function measure_error(released_line, true_line,    cells, true_cells, j) {
    split(true_line, true_cells)
    for (j = split(released_line, cells); j > 0; j--)
        if (is_number(cells[j]))
            error[j] = max(error[j] + 0, abs(cells[j] - true_cells[j]))
}

function tolerance(j, name) {
    if (kind == "rounding")
        return word[2] * size[j] + 1e-14
    # Times that are set, not found, owe nothing to the method.
    if (name == "t" && error[j] == 0)
        return 1e-13 * size[j]
    return 10 * (error[j] + word[2] * size[j] + word[3])
}

function print_tolerances(    names, columns, j) {
    columns = split(released[1], names)
    for (j = 1; j <= columns; j++)
        printf "%s%s", (j == 1 ? "within " : ","),
            (is_free(names[j]) ? "inf" : sprintf("%.1e", tolerance(j, names[j])))
    print ""
}

# A fit's values differ in size, and are only as sharp as the data makes them. So each row has a
# tolerance of its own, from its standard error.
function print_fitted(i,    cells, columns, j, within) {
    columns = split(released[i], cells)
    within = is_number(cells[3]) ? sprintf("%.1e", word[2] * cells[3]) : "inf"
    for (j = 1; j <= columns; j++)
        printf "%s%s", (j == 1 ? "within " : ","), within
    print "\nline " i " " released[i]
}

# All of a small table; else the header, the ends and, unless it is wide, two rows between.
function is_kept(i) {
    if (NR * width <= 110 || i <= 2 || i == NR)
        return 1
    return width <= 25 && (i == int(NR / 3) + 1 || i == int(2 * NR / 3) + 1)
}

BEGIN {
    split(section, word, " ")
    kind = word[1]
    FS = ","
    while ((getline line <truth) > 0)
        expected[++count] = line
}

{
    released[NR] = $0
    width = NF
    for (j = 1; j <= NF; j++)
        if (is_number($j))
            size[j] = max(size[j] + 0, abs($j + 0))
}

END {
    if (kind == "header") {
        print (NR ? "line 1 " released[1] : "count 0")
    } else if (NR == 0) {
        exit 1
    } else if (kind == "lines") {
        for (i = 1; i <= NR; i++)
            if (!seen[released[i]]++)
                print "has " released[i]
    } else if (kind == "fit") {
        print "count " NR
        for (i = 1; i <= NR; i++)
            print_fitted(i)
    } else if (kind == "adaptive-ends") {
        measure_error(released[NR], expected[count])
        print_tolerances()
        print "line 1 " expected[1] "\nline 2 " expected[2] "\nlast " expected[count]
    } else if (kind ~ /^(rounding|adaptive|shape)$/ && count == NR) {
        for (i = 1; i <= NR; i++)
            measure_error(released[i], expected[i])
        print "count " NR
        print_tolerances()
        for (i = 1; i <= NR; i++)
            if (is_kept(i))
                print "line " i " " expected[i]
    } else {
        exit 1
    }
}
