# shellcheck shell=bash
# Runs the parts of tests/run, .ci/lint and deploy/package. A script lists their names in `parts`,
# and defines a function part_NAME for each.

declare -a parts

is_chosen() {
    [[ " ${parts[*]} " == *" $1 "* ]]
}

# Narrows `parts` to the arguments, if there are any.
choose_parts() {
    local name
    for name; do
        if [[ $name == -h || $name == --help ]]; then
            print_usage
            exit
        elif ! is_chosen "$name"; then
            echo "$0: there is no part '$name'; the parts are: ${parts[*]}" >&2
            exit 2
        fi
    done
    (($# == 0)) || parts=("$@")
}

# A failed part does not stop the others, so that one run shows every fault.
run_parts() {
    local name started verdict summary='' status=0
    for name in "${parts[@]}"; do
        printf '\n==== %s ====\n' "$name"
        started=$SECONDS
        verdict=passed
        "part_$name" || { verdict=FAILED status=1; }
        summary+=$(printf '\n%-12s %s %5d s' "$name" "$verdict" $((SECONDS - started)))
    done
    printf '\n==== summary ====%s\n' "$summary"
    return $status
}
