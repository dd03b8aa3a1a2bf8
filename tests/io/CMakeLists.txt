tomomesh_test(io tomomesh::io ZLIB::ZLIB)

# Other programs read what the command line writes, and the other way round.
tomomesh_script(outside)
tomomesh_script(foreign)
