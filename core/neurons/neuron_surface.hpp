#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/geometry/size_field.hpp"
#include "tomomesh/neurons/hulls.hpp"
#include "tomomesh/voxels/extraction.hpp"

namespace tomomesh::neurons {

/// The boundary of the neuron, as region 1: a closed manifold without crossings. The distance to
/// the union of its segments is sampled on tetrahedra that are bisected (Maubach 1995) down to the
/// radius of the branches near them, so the work follows the neuron's length and not its extent.
/// @throws InputError if no point has a radius, or the samples would not fit in memory; Cancelled.
voxels::Extraction extract_neuron(const Neuron& neuron, const NeuronOptions& options,
                                  Progress& progress);

/// How closely the surface from `extract_neuron` follows the true boundary, at each place.
SizeField detail_of(const Neuron& neuron, const NeuronOptions& options);

}  // namespace tomomesh::neurons
