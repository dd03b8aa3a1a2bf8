"""Saves one lopsided labelled shape in many ways: write_samples.py FOLDER.

Voxels are 2 x 3 x 5. The first is at (10, -6, 15), or at zero in files named zero_*.
The files in seeds/ that hold this shape are copies of some of these.
"""
import gzip
import itertools
import sys
import zlib
from pathlib import Path

import mrcfile
import nibabel
import numpy as np
import tifffile

SPACING = np.array([2.0, 3.0, 5.0])
ORIGIN = np.array([10.0, -6.0, 15.0])
XYZ = np.zeros((7, 5, 6), np.uint8)
XYZ[1:5, 0:2, 1:3] = 1
XYZ[5, 1:4, 3] = 2
ZYX = XYZ.T.copy()


def write_mrc(path: Path, data: np.ndarray, axes: tuple[int, ...] = (0, 1, 2), by_start: bool = False) -> None:
    with mrcfile.new(path, compression="gzip" if path.suffix == ".gz" else None) as file:
        file.set_data(np.ascontiguousarray(data.transpose(axes[::-1])))
        header = file.header
        header.mapc, header.mapr, header.maps = (axis + 1 for axis in axes)
        header.mx, header.my, header.mz = data.shape
        header.cella = tuple(SPACING * data.shape)
        if by_start:
            header.nxstart, header.nystart, header.nzstart = (ORIGIN / SPACING)[list(axes)]
            file.set_extended_header(np.zeros(80, "V1"))
        else:
            header.origin = tuple(ORIGIN)


def write_mrcs(folder: Path) -> None:
    for axes in itertools.permutations(range(3)):
        name = "".join("xyz"[axis] for axis in axes)
        write_mrc(folder / f"{name}.mrc", XYZ.astype("i1"), axes)
        write_mrc(folder / f"{name}_start.map", XYZ.astype(">i2"), axes, by_start=True)
    for kind in ("u2", "f2", "f4"):
        write_mrc(folder / f"{kind}.mrc.gz", XYZ.astype(kind))

    # mrcfile writes neither nibbles nor IMOD's signed bytes and origin.
    header = np.frombuffer((folder / "xyz.mrc").read_bytes()[:1024], "<i4").copy()
    header[3] = 101
    padded = np.pad(ZYX, ((0, 0), (0, 0), (0, 1)))
    (folder / "nibbles.mrc").write_bytes(header.tobytes() + (padded[..., ::2] | padded[..., 1::2] << 4).tobytes())
    header[[3, 38, 39]] = 0, 1146047817, 1
    header[49:52] = (-ORIGIN).astype("<f4").view("<i4")
    (folder / "imod.rec").write_bytes(header.tobytes() + (ZYX ^ 128).tobytes())


def write_niftis(folder: Path) -> None:
    affine = np.diag([*SPACING, 1])
    affine[:3, 3] = ORIGIN
    plain = nibabel.Nifti1Image(XYZ, affine)
    nibabel.save(plain, folder / "plain.nii")
    for number, axes in enumerate(itertools.permutations(range(3))):
        turned = plain.as_reoriented(np.array([axes, [-1, 1, (-1) ** number]]).T)
        nibabel.save(turned, folder / f"sform{number}.nii.gz")
        turned.set_qform(turned.affine, 1)
        turned.set_sform(None, 0)
        nibabel.save(turned, folder / f"qform{number}.nii")
    nibabel.save(nibabel.Nifti2Image(XYZ, affine, dtype="i8"), folder / "second.nii")
    big = nibabel.Nifti1Image(XYZ, affine, nibabel.Nifti1Header(endianness=">"), dtype="f8")
    nibabel.save(big, folder / "big.nii")
    scaled = nibabel.Nifti1Image(XYZ * 2 + 4, affine)
    scaled.header.set_slope_inter(0.5, -2)
    nibabel.save(scaled, folder / "scaled.nii")


def write_tiffs(folder: Path) -> None:
    fiji = {"imagej": True, "resolution": (1 / 2, 1 / 3)}
    stack = {"spacing": 5, "unit": "micron", "axes": "ZYX"}
    tifffile.imwrite(folder / "zero_imagej.tif", ZYX, metadata=stack, compression="zlib", **fiji)
    tifffile.imwrite(folder / "zero_block.tif", ZYX.astype("u2"), metadata=stack, truncate=True, byteorder=">", **fiji)
    channels = np.stack([ZYX, 9 - ZYX], axis=1)
    tifffile.imwrite(folder / "zero_channels.tif", channels, metadata=stack | {"axes": "ZCYX"}, **fiji)
    ome = {"axes": "ZYX", "PhysicalSizeX": 2, "PhysicalSizeY": 3, "PhysicalSizeZ": 5000, "PhysicalSizeZUnit": "nm"}
    tifffile.imwrite(folder / "zero_tiles.ome.tif", ZYX.astype("f4"), metadata=ome, tile=(16, 16), bigtiff=True, compression="zlib")
    amira = {"description": "BoundingBox 10 22 -6 6 15 40", "metadata": None}
    tifffile.imwrite(folder / "amira.tiff", ZYX.astype("i4"), rowsperstrip=2, byteorder=">", **amira)
    (folder / "slices").mkdir()
    for number, section in enumerate(ZYX, start=7):
        tifffile.imwrite(folder / "slices" / f"s{number}.tif", section, **amira)


def write_nrrds(folder: Path) -> None:
    def header(kind: str, encoding: str, extra: str = "") -> bytes:
        return (
            f"NRRD0004\n# sections run fastest\ntype: {kind}\ndimension: 3\nsizes: 6 5 7\nendian: big\n"
            f"space directions: (0,0,5) (0,3,0) (2,0,0)\nspace origin: (10,-6,15)\nencoding: {encoding}\n"
            f'space units: "nm" "nm" "nm"\nSegment0_Name:=ER: rough\nSegment0_LabelValue:=2\n{extra}\n'
        ).encode()

    packed = gzip.compress(XYZ.tobytes(), mtime=0)
    (folder / "raw.nrrd").write_bytes(header("unsigned short", "raw") + XYZ.astype(">u2").tobytes())
    (folder / "packed.nrrd").write_bytes(header("uchar", "gzip") + packed)
    (folder / "text.nrrd").write_bytes(header("int", "ascii") + " ".join(map(str, XYZ.flat)).encode())
    (folder / "detached.nhdr").write_bytes(header("uint8", "gz", "data file: voxels.data\n"))
    (folder / "voxels.data").write_bytes(packed)


def write_amiras(folder: Path) -> None:
    def write(name: str, form: str, kind: str, codec: str, data: bytes) -> None:
        header = (
            f"# AmiraMesh {form} 2.1\n\ndefine Lattice 7 5 6\n\nParameters {{\n  Materials {{\n"
            '    Exterior { Id 1 }\n    Inside {\n      Note "a } b",\n      Id 7\n    }\n'
            '    ER {\n      Color "0 1 0.5",\n      Id 7\n    }\n  }\n  Units { Coordinates "nm" }\n'
            '  BoundingBox 10 22 -6 6 15 40,\n  CoordType "uniform"\n}\n\n'
            f"Lattice {{ {kind} Labels }} @1{f'({codec},{len(data)})' if codec else ''}\n\n# Data section follows\n@1\n"
        )
        (folder / name).write_bytes(header.encode() + data + b"\n")

    runs = b"".join(bytes([128 + 7, *row]) if row.any() else bytes([7, 0]) for row in ZYX.reshape(-1, 7))
    write("runs.am", "BINARY-LITTLE-ENDIAN", "byte", "HxByteRLE", runs)
    write("zip.am", "BINARY-LITTLE-ENDIAN", "ushort", "HxZip", zlib.compress(ZYX.astype("<u2").tobytes()))
    write("raw.am", "3D BINARY", "short", "", ZYX.astype(">i2").tobytes())
    write("text.am", "ASCII", "byte", "", "\n".join(map(str, ZYX.flat)).encode())


if __name__ == "__main__":
    for write_all in (write_mrcs, write_niftis, write_tiffs, write_nrrds, write_amiras):
        write_all(Path(sys.argv[1]))
