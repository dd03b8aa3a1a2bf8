#include <cstdio>

#include "tomomesh/io/services.hpp"
#include "tomomesh/tetra/filling/tetgen_call.hpp"
#include "tomomesh/tetra/filling/tetgen_worker.hpp"

int main(int argc, char** argv) {
    using namespace tomomesh;
    auto services = io::io_services();
    services[tetra::fill_service] = tetra::serve_fillings(tetra::call_tetgen);
    serve(argc, argv, services);
    std::fputs("tomomesh starts this program by itself. See `tomomesh --help`.\n", stderr);
    return 2;
}
