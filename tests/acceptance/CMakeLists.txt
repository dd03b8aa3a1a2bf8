# Whether the data are there is asked when the test runs, so that they can come or go after the build.
add_test(NAME acceptance
    COMMAND sh -c [[test -f "$1" && exec "$0" -B "$@" || echo "skipped: there is no $1" && exit 77]]
        /usr/bin/python3 ${TOMOMESH_SHARED}/tools/accept --exe $<TARGET_FILE:tomomesh>
        --quality first traps)
set_tests_properties(acceptance PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 1800)
