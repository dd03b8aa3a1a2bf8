#include "tomomesh/io/services.hpp"

#include "tomomesh/io/hdf5/remote.hpp"

namespace tomomesh::io {

std::map<std::string, Handler> io_services() {
    std::map<std::string, Handler> services;
    for (const Hdf5Query* query : {&hdf5_tables, &hdf5_listing, &hdf5_voxels})
        services[query->name] = answer_hdf5(*query);
    return services;
}

}  // namespace tomomesh::io
