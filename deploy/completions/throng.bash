# shellcheck shell=bash
# Completion for bash. The program itself says what fits, from its tables of commands and options.

_throng() {
    local words=() reply=() i
    # bash splits a word at = and at :, and then replaces only its last part.
    local line=${COMP_LINE:0:COMP_POINT}
    for ((i = 0; i <= COMP_CWORD; i++)); do
        local part=${COMP_WORDS[i]-} blanks=${line%%[![:space:]]*}
        line=${line#"$blanks"}
        ((i < COMP_CWORD)) || part=$line
        line=${line:${#part}}
        if [[ -n $blanks || $i == 0 ]]; then words+=("$part"); else words[-1]+=$part; fi
    done
    local kept=${words[-1]%"$2"}

    mapfile -t reply < <("${1/#\~/$HOME}" --complete "${words[@]:1}" 2>/dev/null)
    COMPREPLY=()
    for line in "${reply[@]:1}"; do
        line=${line%%$'\t'*}
        COMPREPLY+=("${line#"$kept"}")
    done
    if [[ ${reply[0]-} == files ]]; then
        compopt -o filenames -o default 2>/dev/null
        # Alone, files are left to bash, which knows best how they are quoted.
        ((${#COMPREPLY[@]} == 0)) || mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$2")
    fi
    return 0
}

complete -F _throng throng
