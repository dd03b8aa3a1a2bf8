#pragma once

#include <filesystem>
#include <string>

#include "tomomesh/base/bytes.hpp"
#include "tomomesh/model/report.hpp"
#include "tomomesh/model/sources/image.hpp"
#include "tomomesh/voxels/label_volume.hpp"

namespace tomomesh::runner {

/// Holds the parts of a mesh that is made in blocks. Each file appears whole or not at all, so a
/// run may be killed at any moment, and several runs may write different files. Every failure is an
/// InputError.
class WorkFolder {
public:
    explicit WorkFolder(std::filesystem::path folder) : folder_(std::move(folder)) {}

    std::filesystem::path path(const std::string& name) const { return folder_ / name; }
    bool has(const std::string& name) const;

    /// Stops early after `most` bytes.
    std::string read(const std::string& name, std::size_t most = SIZE_MAX) const;
    void write(const std::string& name, std::string_view bytes) const;
    void remove(const std::string& name) const;

    /// Whether the folder holds work that was begun with this key.
    bool is_for(const std::string& key) const;

    /// Makes or empties the folder. Refuses a folder that holds anything but the files of such
    /// work.
    void begin(const std::string& key) const;

    void discard() const;

    /// In bytes, on the folder's disk.
    double free_space() const;

private:
    std::filesystem::path folder_;
};

/// How the small records of a work folder are stored.
struct WorkRecords {
    static void transfer(auto& archive, Is<Vec3> auto& p) { archive(p.x, p.y, p.z); }
    static void transfer(auto& archive, Is<Grid> auto& grid) {
        archive(grid.size, grid.origin, grid.steps);
    }
    static void transfer(auto& archive, Is<Material> auto& label) {
        archive(label.name, label.colour);
    }
    static void transfer(auto& archive, Is<voxels::LabelCount> auto& count) {
        archive(count.voxels, count.runs, count.voxel);
    }
    static void transfer(auto& archive, Is<Finding> auto& finding) {
        archive(finding.kind, finding.message, finding.count, finding.position, finding.distance);
    }
    template <class Record>
        requires requires(Record& record) { Record::members(record); }
    static void transfer(auto& archive, Record& record) {
        archive(Record::members(record));
    }
};

/// The error for a file of the folder that is not as it was written.
[[noreturn]] void fail_as_damaged(const WorkFolder& folder, const std::string& name);

/// Reads the items that were put into a file with the same layout.
template <class Layout = void>
void load(const WorkFolder& folder, const std::string& name, auto&&... items) {
    const std::string bytes = folder.read(name);
    std::string_view rest = bytes;
    try {
        take<Layout>(rest, items...);
    } catch (const std::out_of_range&) {
        fail_as_damaged(folder, name);
    }
}

template <class Layout = void>
void store(const WorkFolder& folder, const std::string& name, const auto&... items) {
    std::string bytes;
    put<Layout>(bytes, items...);
    folder.write(name, bytes);
}

}  // namespace tomomesh::runner
