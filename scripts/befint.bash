# shellcheck shell=bash
# Bash completion for befint. Commands, options, keys and names all come from the program itself.

_befint_listed() { "$1" list | sed -n "/^$2/,/^\$/s/^  \([^ ]*\).*/\1/p"; }

# A key's choices stand beside it in the help, as "a, b or c".
_befint_choices() {
    "$1" run --help | sed -En "/keys:\$/,/^\$/s/^  $2 +(([a-z0-9-]+, )*[a-z0-9-]+ or [a-z0-9-]+)\$/\1/p" |
        sed 's/,//g; s/ or / /'
}

_befint_words() {
    local program=$1 command=$2 previous=$3 current=$4
    case $previous in
    -s | --set) "$program" run --help | sed -n '/keys:$/,/^$/s/^  \([a-z_.]\{1,\}\) .*/\1=/p' ;;
    --method | --methods) _befint_listed "$program" Methods ;;
    problem=) _befint_listed "$program" Problems ;;
    *=) [[ ! $previous =~ ^[a-z_.]+=$ ]] || _befint_choices "$program" "${previous%=}" ;;
    --log) echo x y xy c xc yc xyc ;;
    -o | --output | --free | --starts | --save | --plot | --data | --heat | --by | -x | -y) ;;
    *)
        if [[ $current == -* ]]; then
            "$program" "$command" --help | sed -n '/^Options:/,/^$/p' | cut -c1-30 | grep -oE ' --?[a-z][a-z-]*'
        elif [ "$command" = analyze ]; then
            echo method region wave
        elif [[ $command != plot && $previous != --points ]]; then
            _befint_listed "$program" Problems
        fi
        ;;
    esac
}

_befint() {
    local current=$2 previous=$3 words
    # Bash splits KEY=VALUE into three words.
    if [ "${COMP_WORDS[COMP_CWORD]}" = = ]; then
        previous=${COMP_WORDS[COMP_CWORD - 1]}= current=
    elif [ "$previous" = = ]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}=
    fi
    if [ "$COMP_CWORD" -eq 1 ]; then
        words="$("$1" --help | sed -n 's/^  \([a-z]*\)  *[A-Z].*/\1/p') --help --version"
    else
        words=$(_befint_words "$1" "${COMP_WORDS[1]}" "$previous" "$current" 2>/dev/null)
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
    if [[ ${COMPREPLY[0]-} == *= ]]; then
        compopt -o nospace 2>/dev/null
    elif [ "$COMP_CWORD" -gt 1 ] && [[ $current != -* && $previous != *= && ${COMP_WORDS[1]} =~ ^(run|sweep|compare|check|plot|show|fit)$ ]]; then
        compopt -o filenames 2>/dev/null
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$current")
    fi
}

complete -F _befint befint
