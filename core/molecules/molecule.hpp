#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/sources/atoms.hpp"
#include "tomomesh/voxels/extraction.hpp"

namespace tomomesh::molecules {

/// GAMer's parameters, with its defaults.
struct MoleculeOptions {
    double blobbyness = -0.2;  // negative; values nearer 0 give a smoother surface
    double isovalue = 2.5;     // lowered to 0.44 of the highest density, if that is less
    double resolution = 0.5;   // the distance between samples, in angstroms
    bool hetero = false;       // include hetero atoms
};

/// The Gaussian surface (Yu et al. 2008), as region 1: a level set of the sum over the atoms of
/// exp(blobbyness * (distance^2 - radius^2)). It is a closed manifold without crossings.
/// @throws InputError if no atom is left, or the samples would not fit in memory.
voxels::Extraction extract_molecule(const Molecule& molecule, const MoleculeOptions& options,
                                    Progress& progress);

}  // namespace tomomesh::molecules
