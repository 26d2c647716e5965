# Writes OUTPUT, a gzipped manual page: TEMPLATE, with the commands and options that PROGRAM has.
execute_process(COMMAND ${PROGRAM} --roff
  OUTPUT_VARIABLE COMMANDS OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
string(TIMESTAMP DATE "%Y-%m-%d" UTC)
string(REGEX REPLACE "\\.gz$" "" page ${OUTPUT})
configure_file(${TEMPLATE} ${page} @ONLY)
execute_process(COMMAND gzip -9 --no-name --force ${page} COMMAND_ERROR_IS_FATAL ANY)
