# shellcheck shell=bash
# Commands and options come from the program's own help, so that they cannot fall behind it.
_tracewise_cli() {
    local word=${COMP_WORDS[COMP_CWORD]} commands choices
    commands=$("$1" --help 2>/dev/null | sed -nE 's/^  ([a-z-]+( [a-z-]+)?) .*/\1/p')
    if [ "$COMP_CWORD" = 1 ]; then
        choices=$(cut -d' ' -f1 <<<"$commands" | uniq)
    elif [[ $word == -* ]]; then
        choices=$("$1" "${COMP_WORDS[@]:1:COMP_CWORD > 2 ? 2 : 1}" --help 2>/dev/null | grep -oE ' --[a-z-]+')
    elif [ "$COMP_CWORD" = 2 ]; then
        choices=$(awk -v group="${COMP_WORDS[1]}" '$1 == group { print $2 }' <<<"$commands")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _tracewise_cli tracewise-cli
