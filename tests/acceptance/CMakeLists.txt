add_test(NAME acceptance
    COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/accept.py ${TOMOMESH_SHARED}
        --exe $<TARGET_FILE:tomomesh> --quality first traps)
set_tests_properties(acceptance PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 1800)
