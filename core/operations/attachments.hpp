#pragma once

#include "tomomesh/model/scene.hpp"
#include "tomomesh/modelling/motion.hpp"

namespace tomomesh::operations {

/// The contents of the files that a step's arguments name.
struct Attachments {
    Scene scene;                            // from the `FileKind::scene` file, as it was read
    std::vector<modelling::Motion> places;  // from the `FileKind::points` file, in the step's unit
    std::vector<Finding> notes;             // what was assumed in reading the files
};

}  // namespace tomomesh::operations
