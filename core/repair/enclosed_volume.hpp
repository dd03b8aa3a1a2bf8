#pragma once

#include <optional>

#include "tomomesh/geometry/shapes.hpp"

namespace tomomesh::repair {

/// Sums the volume inside a closed shell, which is negative if the shell is wound inwards. Volumes
/// are measured from the first corner, so that a shell far from the origin loses no digits.
class EnclosedVolume {
public:
    void add(const TrianglePoints& p) {
        if (!apex_) apex_ = p[0];
        sum_ += signed_volume({*apex_, p[0], p[1], p[2]});
    }

    double value() const { return sum_; }

private:
    std::optional<Vec3> apex_;
    double sum_ = 0;
};

}  // namespace tomomesh::repair
