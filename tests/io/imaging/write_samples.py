"""Saves one lopsided labelled shape in many ways: write_samples.py FOLDER.

Voxels are 2 x 3 x 5. The first is at (10, -6, 15), or at zero in files named zero_*.
The files in seeds/ that hold this shape are copies of some of these.
"""
import gzip
import itertools
import json
import sys
import zlib
from pathlib import Path

import h5py
import mrcfile
import nibabel
import numcodecs
import numpy as np
import tifffile
import zarr

SPACING = np.array([2.0, 3.0, 5.0])
ORIGIN = np.array([10.0, -6.0, 15.0])
CORNER = ORIGIN - SPACING / 2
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


def write_declared_tiffs(folder: Path) -> None:
    """Files whose pages are not simply the sections."""
    sizes = {"PhysicalSizeX": 2, "PhysicalSizeY": 3, "PhysicalSizeZ": 5}
    with tifffile.TiffWriter(folder / "zero_series.ome.tif") as file:
        file.write(np.ones((2, 3, 3), "u1"), photometric="rgb")
        file.write(np.stack([ZYX, 9 - ZYX]), metadata={"axes": "CZYX"} | sizes)
        file.write(9 - ZYX, metadata={"axes": "ZYX"})
    with tifffile.TiffWriter(folder / "thumbnail.tif") as file:
        file.write(np.ones((2, 3), "u1"), metadata=None)
        for section in ZYX:
            file.write(section, description="BoundingBox 10 22 -6 6 15 40", metadata=None)
    fiji = {"imagej": True, "resolution": (1 / 2, 1 / 3)}
    stack = {"spacing": 5, "unit": "nm", "axes": "ZYX"}
    signed = stack | {"cf": 0, "c0": -32768.0, "c1": 1.0}
    tifffile.imwrite(folder / "zero_signed.tif", ZYX.astype("u2") + 32768, metadata=signed, **fiji)
    tifffile.imwrite(folder / "zero_block_channels.tif", np.stack([ZYX, 9 - ZYX], axis=1), truncate=True,
                     metadata=stack | {"axes": "ZCYX"}, **fiji)
    colours = np.array([[0, 0, 0], [0, 90, 200], [250, 0, 0]], "u1")[ZYX]
    tifffile.imwrite(folder / "zero_colours.tif", colours, metadata=stack | {"axes": "ZYXS"}, **fiji)
    tifffile.imwrite(folder / "zero_planar.ome.tif", colours.transpose(0, 3, 1, 2), photometric="rgb",
                     planarconfig="separate", compression="zlib", metadata={"axes": "ZSYX"} | sizes)

    (folder / "zero_files").mkdir()
    parts = "".join(f'<TiffData FirstZ="{k}" IFD="0"><UUID FileName="{9 - k}.ome.tif">urn:{k}</UUID></TiffData>'
                    for k in range(6))
    for k, section in enumerate(ZYX):
        tifffile.imwrite(folder / f"zero_files/{9 - k}.ome.tif", section, metadata=None, description=(
            f'<OME UUID="urn:{k}"><Image><Pixels DimensionOrder="XYZCT" SizeX="7" SizeY="5" SizeZ="6" '
            f'PhysicalSizeX="2" PhysicalSizeY="3" PhysicalSizeZ="5">{parts}</Pixels></Image></OME>'))


def write_hdf5s(folder: Path) -> None:
    def write(name: str, path: str, data: np.ndarray, attributes: dict[str, object], **options: object) -> None:
        with h5py.File(folder / name, "a") as file:
            file.create_dataset(path, data=data, **options).attrs.update(attributes)

    placed = {"resolution": SPACING[::-1], "offset": CORNER[::-1]}
    write("cremi.hdf", "volumes/raw", 9 - ZYX, placed)
    write("cremi.hdf", "volumes/labels/ids", ZYX.astype(">u8"), placed, chunks=(2, 3, 4), compression="gzip", shuffle=True)
    write("lzf.h5", "data", ZYX.astype("f8"), placed, compression="lzf")
    write("zero_fiji.h5", "t0/channel0", ZYX.astype("f2"), {"element_size_um": SPACING[::-1]})
    tags = [{"key": key, "resolution": size} for key, size in zip("txyzc", [0, *SPACING, 0], strict=True)]
    write("zero_ilastik.h5", "exported_data", np.stack([XYZ, 9 - XYZ], axis=-1)[None], {"axistags": json.dumps({"axes": tags})})
    for number, codec in ((32001, numcodecs.Blosc()), (32015, numcodecs.Zstd())):
        with h5py.File(folder / f"filter{number}.h5", "w") as file:
            data = file.create_dataset("data", ZYX.shape, "u1", chunks=ZYX.shape, compression=number, allow_unknown_filter=True)
            data.id.write_direct_chunk((0, 0, 0), codec.encode(ZYX))
            data.attrs.update(placed)


def pyramid(letters: str) -> list[dict[str, object]]:
    """The level has half the scale, and z is in another unit."""
    def each(values: np.ndarray, other: float) -> list[float]:
        return [values["xyz".index(c)] / (1000 if c == "z" else 1) if c in "xyz" else other for c in letters]

    steps = [{"type": "scale", "scale": each(SPACING / 2, 1)}, {"type": "translation", "translation": each(ORIGIN / 2, 0)}]
    return [{"axes": [{"name": c, "unit": "micrometer" if c == "z" else "nanometer"} for c in letters],
             "datasets": [{"path": "s0", "coordinateTransformations": steps}],
             "coordinateTransformations": [{"type": "scale", "scale": [2] * len(letters)}]}]


def with_crc32c(data: bytes) -> bytes:
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0x82F63B78 if crc & 1 else 0)
    return data + (crc ^ 0xFFFFFFFF).to_bytes(4, "little")


def write_shards(path: Path, index_location: str) -> None:
    """Version 3, which Debian's zarr does not write: shards of 4 x 6 x 4 in chunks of 2 x 3 x 2."""
    (path / "s0").mkdir(parents=True)
    (path / "zarr.json").write_text(json.dumps({"zarr_format": 3, "attributes": {"ome": {"multiscales": pyramid("zyx")}}}))
    inner = [{"name": "transpose", "configuration": {"order": [2, 0, 1]}},
             {"name": "bytes", "configuration": {"endian": "big"}}, {"name": "zstd"}]
    sharding = {"chunk_shape": [2, 3, 2], "codecs": inner, "index_location": index_location,
                "index_codecs": [{"name": "bytes"}, {"name": "crc32c"}]}
    (path / "s0/zarr.json").write_text(json.dumps({
        "zarr_format": 3, "shape": ZYX.shape, "data_type": "uint16", "fill_value": 0,
        "chunk_grid": {"name": "regular", "configuration": {"chunk_shape": [4, 6, 4]}},
        "chunk_key_encoding": {"name": "default", "configuration": {"separator": "."}},
        "codecs": [{"name": "sharding_indexed", "configuration": sharding}]}))
    padded = np.pad(ZYX, ((0, 2), (0, 1), (0, 1))).astype(">u2")
    for k, i in np.ndindex(2, 2):
        index = np.full((2, 2, 2, 2), 2**64 - 1, "<u8")
        body = b""
        for z, y, x in np.ndindex(2, 2, 2):
            chunk = padded[4 * k + 2 * z:, 3 * y:, 4 * i + 2 * x:][:2, :3, :2]
            if chunk.any():
                packed = numcodecs.Zstd().encode(chunk.transpose(2, 0, 1).tobytes())
                index[z, y, x] = len(body) + (index.nbytes + 4 if index_location == "start" else 0), len(packed)
                body += packed
        table = with_crc32c(index.tobytes())
        (path / f"s0/c.{k}.0.{i}").write_bytes(table + body if index_location == "start" else body + table)


def write_zarrs(folder: Path) -> None:
    for codec in (numcodecs.Blosc(), numcodecs.Zstd(), numcodecs.GZip(), numcodecs.Zlib(), numcodecs.LZ4(), None):
        group = zarr.open_group(folder / f"{codec.codec_id if codec else 'plain'}.ome.zarr", "w")
        group.attrs["multiscales"] = pyramid("tczyx")
        group.array("s0", np.stack([ZYX, 9 - ZYX])[None].astype("u2"), chunks=(1, 2, 4, 3, 4), compressor=codec,
                    dimension_separator="/")
    image = zarr.open_group(folder / "labelled.zarr", "w")
    image.attrs["multiscales"] = pyramid("zyx")
    image.array("s0", 9 - ZYX)
    cells = image.create_group("labels/cells")
    cells.attrs.update({"multiscales": pyramid("xyz"), "image-label": {"properties": [{"label-value": 2, "name": "ER"}]}})
    cells.array("s0", XYZ.astype(">i4"), chunks=2, order="F", write_empty_chunks=False)
    bare = zarr.open_array(folder / "bare", "w", shape=ZYX.shape, chunks=(1, 1, 1), dtype="f4", fill_value=1, write_empty_chunks=False)
    bare[:] = ZYX
    bare.attrs.update(voxel_size=list(SPACING[::-1]), offset=list(CORNER[::-1]))
    for place in ("start", "end"):
        write_shards(folder / f"index_at_{place}.zarr", place)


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

    start = "NRRD0004\ntype: uint8\nencoding: raw\n"
    (folder / "zero_units.nrrd").write_bytes(
        f'{start}sizes: 7 5 6\nspacings: 2 30 0.005\nunits: "nm" "angstrom" "um"\n\n'.encode() + ZYX.tobytes())
    (folder / "space_units.nrrd").write_bytes(
        f"{start}sizes: 6 5 7\nspace directions: (0,0,0.005) (0,3,0) (2,0,0)\nspace origin: (10,-6,0.015)\n"
        'space units: "nm" "nm" "um"\n\n'.encode() + XYZ.tobytes())
    steps, origin = "(2,0,0) (0,3,0) (0,0,5)", "space origin: (10,-6,15)\n"
    (folder / "times.nrrd").write_bytes(
        f"{start}sizes: 7 5 6 2\nspace directions: {steps} none\n{origin}\n".encode() + np.stack([ZYX, 9 - ZYX]).tobytes())
    layers = f"{start}sizes: 2 7 5 6\nspace directions: none {steps}\n{origin}Segment0_ID:=a\nSegment1_ID:=b\n"
    (folder / "old.seg.nrrd").write_bytes(f"{layers}\n".encode() + np.stack([ZYX > 0, ZYX == 2], axis=-1).tobytes())
    layers += "Segment0_Layer:=1\nSegment0_LabelValue:=1\nSegment1_Layer:=0\nSegment1_LabelValue:=1\nSegment1_Name:=ER\n"
    (folder / "layers.seg.nrrd").write_bytes(f"{layers}\n".encode() + np.stack([ZYX == 2, ZYX > 0], axis=-1).tobytes())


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
    for write_all in (write_mrcs, write_niftis, write_tiffs, write_declared_tiffs, write_hdf5s, write_zarrs, write_nrrds,
                      write_amiras):
        write_all(Path(sys.argv[1]))
