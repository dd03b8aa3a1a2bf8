#pragma once

#include "tomomesh/io/hdf5/images.hpp"

namespace tomomesh::io {

/// What a dataset's values stand for, and where they lie.
struct DatasetImage {
    ArrayImage layout{};
    Scalar type = Scalar::u8;  // of the same size as the stored one
    double slope = 1;          // from a stored value to the true one
    double intercept = 0;
};

/// Goes by the dataset's own attributes, and by what EMAN2, Imaris and BigDataViewer keep elsewhere
/// among `all` entries of the file. Precondition: the dataset has a type.
/// @throws InputError
DatasetImage describe_dataset(const Input& input, const DatasetEntry& dataset,
                              const std::vector<DatasetEntry>& all);

}  // namespace tomomesh::io
