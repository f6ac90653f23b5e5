# Completion for bash. Commands, options, settings and formats are asked of the program, so they are never out of date.

# Offers folders, and files of the given kinds of format. Where there are none, bash offers any file.
_vitrine_files() {
    local program=$1 word=$2 kinds=$3 extensions file
    extensions=" $("$program" formats | grep -E "^($kinds) " | grep -o ' [.].*' | tr -d '\n') "
    COMPREPLY=()
    while IFS= read -r file; do
        local extension=.${file##*.}
        if [[ -d ${file/#\~\//$HOME/} || $extensions == *" ${extension,,} "* ]]; then
            COMPREPLY+=("$file")
        fi
    done < <(compgen -f -- "$word")
    compopt -o filenames 2>/dev/null || true
}

# True if the word before is an option that waits for its value.
_vitrine_wants_value() {
    local program=$1 command=$2 before=$3
    [[ $before == -o || $before == = ]] && return
    [[ $before == --* ]] && "$program" "$command" --help 2>/dev/null | awk -v option="$before" '
        $1 == option && substr($0, length(option) + 4, 1) != " " { found = 1 } END { exit !found }'
}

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
        words="env transparent white black"
    elif [[ $before == --view ]]; then
        words="front back left right top bottom iso"
    elif [[ $before == --section ]]; then
        words="front back left right top bottom"
    elif [[ $word == -* ]]; then
        words=$("$program" "$command" --help 2>/dev/null | awk '$1 ~ /^--/ { print $1 }')
    elif [[ $before == --env ]]; then
        _vitrine_files "$program" "$word" "environment|texture"
        return
    elif ! _vitrine_wants_value "$program" "$command" "$before"; then
        _vitrine_files "$program" "$word" "model|scene"
        return
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null || true
}
complete -o default -F _vitrine vitrine
