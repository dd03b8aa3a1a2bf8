#include "tomomesh/io/stream/binary.hpp"

#include <fmt/core.h>

#include "tomomesh/io/stream/scanner.hpp"

namespace tomomesh::io {

std::size_t size_of(Scalar type) {
    constexpr std::array<std::size_t, 11> sizes{1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 2};
    return sizes[static_cast<std::size_t>(type)];
}

Half::operator float() const {
    const int exponent = bits >> 10 & 31;
    const auto fraction = static_cast<float>(bits & 1023);
    const float size =
        exponent == 31 ? NAN
                       : std::ldexp(exponent == 0 ? 2 * fraction : 1024 + fraction, exponent - 25);
    return (bits & 0x8000) != 0 ? -size : size;
}

void BinaryReader::seek(std::size_t offset) {
    if (offset > bytes_.size()) ends_early();
    last_ = at_ = offset;
}

double BinaryReader::number(Scalar type) {
    switch (type) {
        case Scalar::i8:
            return read<std::int8_t>();
        case Scalar::u8:
            return read<std::uint8_t>();
        case Scalar::i16:
            return read<std::int16_t>();
        case Scalar::u16:
            return read<std::uint16_t>();
        case Scalar::i32:
            return read<std::int32_t>();
        case Scalar::u32:
            return read<std::uint32_t>();
        case Scalar::i64:
            return static_cast<double>(read<std::int64_t>());
        case Scalar::u64:
            return static_cast<double>(read<std::uint64_t>());
        case Scalar::f32:
            return read<float>();
        case Scalar::f16:
            return static_cast<float>(read<Half>());
        case Scalar::f64:
            break;
    }
    return read<double>();
}

double BinaryReader::coordinate(Scalar type) {
    const double value = number(type);
    if (!is_coordinate(value)) fail(coordinate_fault(value), "Correct or remove that vertex.");
    return value;
}

std::size_t BinaryReader::count(std::int64_t count, std::string_view items,
                                std::size_t bytes_each) const {
    const std::string fault = count_fault(count, items, remaining() / bytes_each);
    if (!fault.empty()) fail(fault, cut_short);
    return static_cast<std::size_t>(count);
}

void BinaryReader::ends_early() const {
    fail(fmt::format("more data are expected, but they end after {} bytes", bytes_.size()),
         cut_short);
}

}  // namespace tomomesh::io
