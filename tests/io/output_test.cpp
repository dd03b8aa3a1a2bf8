#include "tomomesh/io/stream/output.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "checks.hpp"

namespace tomomesh::io::test {
namespace {

std::map<fs::path, std::string> contents(const Folder& folder) {
    std::map<fs::path, std::string> files;
    for (const fs::path& file : files_in(folder.path())) files[file] = bytes_of(file);
    return files;
}

/// Runs an action in a process of its own, and returns its status.
template <class Action>
int in_child(const Action& action) {
    const pid_t child = fork();
    if (child == 0)
        _exit(input_error_of(action).find("cannot be written") != std::string::npos ? 3 : 0);
    int status = 0;
    waitpid(child, &status, 0);
    return WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
}

class OlderOutput : public testing::Test {
protected:
    OlderOutput() {
        for (const Format& format : mesh_formats()) write(two_cubes(), path_for(format));
        before = contents(folder);
    }

    /// The XDMF has "a.h5" for its data.
    fs::path path_for(const Format& format) const {
        return folder / ((format.extensions[0] == ".h5" ? "b" : "a") + format.extensions[0]);
    }

    const Folder folder;
    const Scene larger = cubes({4, 4, 4}, {}, [](const auto&) { return 1; });
    std::map<fs::path, std::string> before;
};

TEST_F(OlderOutput, SurvivesAFullDisk) {
    for (const Format& format : mesh_formats()) {
        const int status = in_child([&] {
            const rlimit room{5000, 5000};  // enough for the first of TetGen's files
            std::signal(SIGXFSZ, SIG_IGN);
            setrlimit(RLIMIT_FSIZE, &room);
            write(larger, path_for(format));
        });
        EXPECT_EQ(status, 3) << format.name;
    }
    EXPECT_TRUE(contents(folder) == before);
}

TEST_F(OlderOutput, SurvivesAnUnwritableFolder) {
    fs::permissions(folder.path(), fs::perms{0555});
    const int status = in_child([&] {
        constexpr uid_t nobody = 65534;  // root may write anywhere
        if (getuid() != 0 || setuid(nobody) == 0) write(larger, folder / "a.xdmf");
    });
    fs::permissions(folder.path(), fs::perms::owner_all);
    EXPECT_EQ(status, 3);
    EXPECT_TRUE(contents(folder) == before);
}

TEST_F(OlderOutput, SurvivesAKill) {
    const int status = in_child([&] {
        const Progress progress;
        Output output(folder / "a.vtu", {}, progress);
        output.open().write(std::string(3 << 20, 'x'));
        raise(SIGKILL);
    });
    EXPECT_EQ(status, -SIGKILL);
    for (const auto& [path, bytes] : before) EXPECT_TRUE(bytes_of(path) == bytes) << path;
}

TEST_F(OlderOutput, IsReplacedWholeIfAKillFallsBetweenItsFiles) {
    std::array<int, 2> ends{};
    ASSERT_EQ(pipe(ends.data()), 0);
    const int status = in_child([&] {
        setpgid(0, 0);
        setenv("LD_PRELOAD", KILL_AFTER_RENAME, 1);
        const Progress progress;
        Output output(folder / "a.node", {}, progress);
        for (const char* name : {"a.node", "a.ele", "a.face"})
            output.open(folder / name).write("newer");
        output.publish();
    });
    EXPECT_EQ(status, -SIGKILL);
    close(ends[1]);
    char none = 0;
    EXPECT_EQ(::read(ends[0], &none, 1), 0);  // every process that held the pipe has ended
    close(ends[0]);
    for (const char* name : {"a.node", "a.ele", "a.face"}) before[folder / name] = "newer";
    EXPECT_TRUE(contents(folder) == before);
}

TEST_F(OlderOutput, IsPutBackIfALaterFileCannotBeReplaced) {
    {
        const Progress progress;
        Output output(folder / "a.node", {}, progress);
        for (const char* name : {"a.node", "new.face", "blocked"})
            output.open(folder / name).write("newer");
        fs::create_directory(folder / "blocked");
        EXPECT_THROW(output.publish(), InputError);
    }
    fs::remove(folder / "blocked");
    EXPECT_TRUE(contents(folder) == before);
}

}  // namespace
}  // namespace tomomesh::io::test
