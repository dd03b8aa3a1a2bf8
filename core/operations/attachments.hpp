#pragma once

#include "tomomesh/model/scene.hpp"
#include "tomomesh/modelling/motion.hpp"

namespace tomomesh::operations {

/// What the files of a step hold.
struct Attachments {
    Scene scene;                            // of its `FileKind::scene`, as it was read
    std::vector<modelling::Motion> places;  // of its `FileKind::points`, in the unit of the step
    std::vector<Finding> notes;             // what was assumed in reading them
};

}  // namespace tomomesh::operations
