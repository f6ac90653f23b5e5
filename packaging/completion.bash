# Completion for bash. Commands, options and settings are asked of the program, so they are never out of date.
_vitrine() {
    local program=$1 word=$2 before=$3 command=${COMP_WORDS[1]} words=""
    if ((COMP_CWORD == 1)); then
        words=$("$program" --help | awk '$1 == "vitrine" { print $2 }')
    elif [[ $before == --set ]]; then
        words=$("$program" settings | awk '/^[a-z]/ { print $1 "=" }')
    elif [[ $before == --aov ]]; then
        words="depth= normal= albedo= id= motion="
    elif [[ $before == --preset || $before == --tonemap ]]; then
        words=$("$program" settings | sed -n "s/^${before#--} (choice, \([^)]*\)).*/\1/p" | tr '|' ' ')
    elif [[ $before == --background ]]; then
        words="env transparent"
    elif [[ $word == -* ]]; then
        words=$("$program" "$command" --help 2>/dev/null | awk '$1 ~ /^--/ { print $1 }')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null || true
}
complete -o default -F _vitrine vitrine
