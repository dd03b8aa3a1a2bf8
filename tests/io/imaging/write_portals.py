"""Saves images and meshes as data portals and newer programs do, each by its specification.

write_portals.py FOLDER saves one small file of each kind. Those in seeds/ are copies of them.
"""
import gzip
import json
import struct
import sys
from pathlib import Path

import numcodecs
import numpy as np
from write_samples import XYZ, ZYX

CUBE_POINTS = np.array(list(np.ndindex(2, 2, 2)), "<f4")
CUBE_TRIANGLES = np.array([[0, 1, 3], [0, 3, 2], [4, 6, 7], [4, 7, 5], [0, 4, 5], [0, 5, 1],
                           [2, 3, 7], [2, 7, 6], [0, 2, 6], [0, 6, 4], [1, 5, 7], [1, 7, 3]], "<u2")


def save(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())


def pieces(xyz, size):
    """The index of each chunk, and its voxels."""
    for index in np.ndindex(*-(-np.array(xyz.shape) // size)):
        yield index, xyz[tuple(slice(i * side, (i + 1) * side) for i, side in zip(index, size, strict=True))]


def java_lz4(data):
    """A packed block, a plain one and the end mark. The checksums are left at 0."""
    half = len(data) // 2
    blocks = [(0x20, numcodecs.LZ4().encode(data[:half])[4:], half), (0x10, data[half:], len(data) - half), (0x10, b"", 0)]
    return b"".join(b"LZ4Block" + struct.pack("<BIII", method, len(body), size, 0) + body for method, body, size in blocks)


N5_CODECS = {"raw": bytes, "gzip": lambda data: gzip.compress(data, mtime=0), "lz4": java_lz4, "xz": numcodecs.LZMA().encode,
             "bzip2": numcodecs.BZ2().encode, "zstd": numcodecs.Zstd().encode, "blosc": numcodecs.Blosc().encode}


def write_n5(path, xyz, codec="raw", size=(4, 3, 4), **attributes):
    """Blocks at the edge are smaller, and empty ones are left out."""
    save(path / "attributes.json", {"dimensions": xyz.shape, "blockSize": size, "dataType": xyz.dtype.name,
                                    "compression": {"type": codec}, **attributes})
    for index, block in pieces(xyz, size):
        if block.any():
            body = N5_CODECS[codec](block.astype(block.dtype.newbyteorder(">")).tobytes("F"))
            save(path.joinpath(*map(str, index)), struct.pack(">HHIII", 0, 3, *block.shape) + body)


def compressed_segmentation(chunk, size):
    blocks = sorted(pieces(chunk, size), key=lambda piece: piece[0][::-1])
    headers, words = [], []
    for _, block in blocks:
        whole = np.pad(block, [(0, side - have) for side, have in zip(size, block.shape, strict=True)], "edge")
        table, indices = np.unique(whole.ravel("F"), return_inverse=True)
        width = next(bits for bits in (0, 1, 2, 4, 8, 16, 32) if len(table) <= 2**bits)
        packed = sum(int(index) << width * i for i, index in enumerate(indices))
        start = 2 * len(blocks) + len(words)
        words += [packed >> 32 * i & 0xFFFFFFFF for i in range(-(-width * len(indices) // 32))]
        headers += [2 * len(blocks) + len(words) | width << 24, start]
        words += list(table.view("<u4"))
    return np.array([1, *headers, *words], "<u4").tobytes()


def write_shards(path, chunks, grid):
    """Two shards of two minishards, chosen by the lowest bits of a chunk's id."""
    def chunk_id(index):
        bits = [index[axis] >> bit & 1 for bit in range(8) for axis in range(3) if 2**bit < grid[axis]]
        return sum(bit << place for place, bit in enumerate(bits))

    by_id = {chunk_id(index): gzip.compress(data, mtime=0) for index, data in chunks.items()}
    for shard in range(2):
        body, ranges = b"", []
        for minishard in range(2):
            ids = sorted(key for key in by_id if key % 4 == 2 * shard + minishard)
            gaps = [len(body) if key == ids[0] else 0 for key in ids]
            index = np.array([np.diff([0, *ids]), gaps, [len(by_id[key]) for key in ids]], "<u8")
            body += b"".join(by_id[key] for key in ids)
            ranges.append(len(body))
            body += gzip.compress(index.tobytes(), mtime=0)
            ranges.append(len(body))
        save(path / f"{shard}.shard", np.array(ranges, "<u8").tobytes() + body)


def write_precomputed(path, xyz, encoding="raw", storage="", size=(4, 3, 4)):
    """Voxels are 2 x 3 x 5, from the voxel (4, -2, 3) on. `storage` is "sharded", or the chunks' ending."""
    offset = np.array([4, -2, 3])
    scale = {"key": "2_3_5", "size": xyz.shape, "resolution": [2, 3, 5], "voxel_offset": offset.tolist(),
             "chunk_sizes": [size], "encoding": encoding, "compressed_segmentation_block_size": [3, 2, 3]}
    chunks = {}
    for index, chunk in pieces(xyz, size):
        if not chunk.any():
            continue
        data = chunks[index] = chunk.tobytes("F") if encoding == "raw" else compressed_segmentation(chunk, (3, 2, 3))
        first = offset + np.multiply(index, size)
        name = "_".join(f"{low}-{low + side}" for low, side in zip(first, chunk.shape, strict=True))
        if storage != "sharded":
            save(path / "2_3_5" / (name + storage), gzip.compress(data, mtime=0) if storage else data)
    if storage == "sharded":
        scale["sharding"] = {"@type": "neuroglancer_uint64_sharded_v1", "hash": "identity", "preshift_bits": 0, "shard_bits": 1,
                             "minishard_bits": 1, "minishard_index_encoding": "gzip", "data_encoding": "gzip"}
        write_shards(path / "2_3_5", chunks, -(-np.array(xyz.shape) // size))
    save(path / "info", {"type": "segmentation", "data_type": xyz.dtype.name, "num_channels": 1, "scales": [scale]})


def write_webknossos(path, xyz, corner=(0, 0, 0)):
    """Voxels are 2 x 3 x 5 nm. The groups have no metadata, and the array starts at the dataset's zero."""
    box = {"topLeft": corner, **dict(zip(("width", "height", "depth"), xyz.shape, strict=True))}
    layers = [{"name": "color", "category": "color"}, {"name": "volume", "category": "segmentation", "boundingBox": box}]
    save(path / "datasource-properties.json", {"scale": {"factor": [2, 3, 5], "unit": "nanometer"}, "dataLayers": layers})
    for name, data in (("color/1", 9 - xyz), ("volume/1", xyz), ("volume/2-2-1", xyz[::2, ::2])):
        first = np.array(corner if name == "volume/1" else (0, 0, 0))
        save(path / name / "zarr.json", {
            "zarr_format": 3, "node_type": "array", "shape": [1, *(first + data.shape).tolist()], "data_type": data.dtype.name,
            "fill_value": 0, "chunk_grid": {"name": "regular", "configuration": {"chunk_shape": [1, *data.shape]}},
            "chunk_key_encoding": {"name": "default"},
            "codecs": [{"name": "transpose", "configuration": {"order": "F"}}, {"name": "bytes"}]})
        save(path.joinpath(name, "c/0", *map(str, first // data.shape)), data.tobytes("F"))


def em_file(zyx, order="<", angstroms=0):
    kind = {"u1": 1, "i2": 2, "i4": 4, "f4": 5, "f8": 9}[zyx.dtype.str[1:]]
    header = struct.pack(order + "4B3i80x6ii", 6 if order == "<" else 3, 0, 0, kind, *zyx.shape[::-1], *[0] * 6, 1000 * angstroms)
    return header.ljust(512, b"\0") + zyx.astype(zyx.dtype.newbyteorder(order)).tobytes()


def glb_file(nodes, roots=(0,), **changes):
    """Mesh 0 is the unit cube. Mesh 1 is the same in two materials, as a fan of its side x = 0 and the rest."""
    parts = [np.pad(CUBE_POINTS, ((0, 0), (0, 1))).tobytes(), CUBE_TRIANGLES.tobytes(), CUBE_POINTS[[0, 1, 3, 2]].astype("u1").tobytes()]
    starts = np.cumsum([0, *map(len, parts)]).tolist()
    views = [{"buffer": 0, "byteOffset": start, "byteLength": len(part)} for start, part in zip(starts, parts, strict=False)]
    views[0]["byteStride"] = 16
    root = {
        "asset": {"version": "2.0"}, "scenes": [{"nodes": roots}], "nodes": nodes, "buffers": [{"byteLength": starts[-1]}],
        "bufferViews": views, "materials": [{"name": "lid"}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 8, "type": "VEC3"},
                      {"bufferView": 1, "componentType": 5123, "count": 36, "type": "SCALAR"},
                      {"bufferView": 1, "byteOffset": 12, "componentType": 5123, "count": 30, "type": "SCALAR"},
                      {"bufferView": 2, "componentType": 5121, "count": 4, "type": "VEC3"}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]},
                   {"primitives": [{"attributes": {"POSITION": 0}, "indices": 2},
                                   {"attributes": {"POSITION": 3}, "mode": 6, "material": 0}]}], **changes}
    text = json.dumps(root).encode()
    text += b" " * (-len(text) % 4)
    body = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", starts[-1], b"BIN") + b"".join(parts)
    return struct.pack("<4sII", b"glTF", 2, 12 + len(body)) + body


def write_seeds(folder):
    np.save(folder / "labels.npy", ZYX)
    save(folder / "labels.em", em_file(ZYX, angstroms=2))
    save(folder / "cubes.glb", glb_file([{"mesh": 0, "children": [1], "rotation": [0, 0, 0.6, 0.8]},
                                         {"mesh": 1, "name": "b", "matrix": [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 5, 0, 0, 1]}]))
    save(folder / "pyramid.n5/attributes.json", {"n5": "2.0.0", "pixelResolution": [2, 3, 5], "scales": [[1, 1, 1]]})
    write_n5(folder / "pyramid.n5/s0", XYZ, size=(7, 5, 3))
    for codec in ("lz4", "xz", "bzip2"):
        write_n5(folder / f"{codec}.n5", XYZ, codec, (8, 8, 8))
    write_precomputed(folder / "raw.precomputed", XYZ, size=(7, 5, 3))
    write_precomputed(folder / "packed.precomputed", XYZ.astype("u8"), "compressed_segmentation", size=(8, 8, 8))
    write_precomputed(folder / "sharded.precomputed", XYZ.astype("u4"), "compressed_segmentation", "sharded")
    write_webknossos(folder / "webknossos.zarr", XYZ)


if __name__ == "__main__":
    write_seeds(Path(sys.argv[1]))
