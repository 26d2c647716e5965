set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_C_FLAGS_RELEASE "-O2 -g")
set(CMAKE_CXX_STANDARD 17)

add_compile_definitions(_GNU_SOURCE THRONG_VERSION="${PROJECT_VERSION}")

# A fused multiply-add rounds once where the source rounds twice, so contraction would make the
# bits of a run depend on the processor. Without errno, a square root is one exact instruction.
add_compile_options(-ffp-contract=off -fno-math-errno)

add_compile_options(-Wall -Wextra -Wshadow -Wformat=2 -Wvla
  $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes> $<$<COMPILE_LANGUAGE:C>:-Wmissing-prototypes>)
if(THRONG_WERROR)
  add_compile_options(-Werror)
endif()

# The daemon reads what strangers send, so an overflow must end it and not take it over. The checked
# forms of libc's functions need the optimiser, and would hide accesses from the sanitizers.
add_link_options(LINKER:-z,relro,-z,now)
if(NOT THRONG_SANITIZE)
  add_compile_options(-fstack-protector-strong
    "$<$<CONFIG:Release>:-U_FORTIFY_SOURCE;-D_FORTIFY_SOURCE=2>")
endif()

if(THRONG_SANITIZE)
  # Reports need only line numbers. Tracking variables and -O2 would double the time to compile.
  add_compile_options(-fsanitize=${THRONG_SANITIZE} -fno-sanitize-recover=all
    -fno-omit-frame-pointer -g1 -O1)
  add_link_options(-fsanitize=${THRONG_SANITIZE})
endif()

if(THRONG_FUZZ)
  # Kernels decide nothing about an input, so tracing them would only cost time. Clang's check of
  # pointers objects to NULL + 0, which is the end of every empty array. UBSAN_OPTIONS says whether
  # to go on after a report.
  add_compile_options(-fsanitize=fuzzer-no-link -fno-sanitize=pointer-overflow
    -fsanitize-recover=undefined
    -fsanitize-coverage-ignorelist=${PROJECT_SOURCE_DIR}/tests/fuzz/untraced.txt)
  add_link_options(-fsanitize=fuzzer-no-link)
endif()
