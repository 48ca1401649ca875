# shellcheck shell=bash
# Commands, options and their choices come from the program's own help, so that they cannot fall behind it.
_tracewise_cli() {
    local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} commands second choices=
    local command=("${COMP_WORDS[1]}")
    commands=$("$1" --help 2>/dev/null | sed -nE 's/^  ([a-z-]+( [a-z-]+)?) .*/\1/p')
    second=$(awk -v group="${COMP_WORDS[1]}" '$1 == group { print $2 }' <<<"$commands")
    [ -z "$second" ] || command+=("${COMP_WORDS[2]-}")
    # Bash splits "--scale=ied" into three words.
    [ "$word" != = ] || word=
    [ "$option" != = ] || option=${COMP_WORDS[COMP_CWORD - 2]}

    if [ "$COMP_CWORD" = 1 ]; then
        choices=$(cut -d' ' -f1 <<<"$commands" | uniq)
    elif [[ $word == -* ]]; then
        choices=$("$1" "${command[@]}" --help 2>/dev/null | grep -E '^  -' | sed -E 's/^  (-., )?(--[a-z-]+).*/\2/')
    elif [ "$COMP_CWORD" = 2 ]; then
        choices=$second
    elif [ "$option" = --case ]; then
        choices=$("$1" simulate --list 2>/dev/null | cut -d' ' -f1)
    elif [[ $option =~ ^--[a-z-]+$ ]]; then
        choices=$("$1" "${command[@]}" --help 2>/dev/null | sed -nE "s/^  $option=([a-z]+(\|[a-z]+)+) .*/\1/p" | tr '|' ' ')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _tracewise_cli tracewise-cli
