# Completion for fish. The program itself says what fits, from its tables of commands and options.

function __throng_ask
    set -l words (commandline --tokenize --current-process --cut-at-cursor)
    set -l typed (commandline --current-token --cut-at-cursor)
    set -l program (string replace --regex '^~' $HOME -- $words[1])
    $program --complete $words[2..] "$typed" 2>/dev/null
end

complete --command throng --no-files --arguments '(__throng_ask)[2..]'
complete --command throng --force-files --condition 'contains files (__throng_ask)[1]'
