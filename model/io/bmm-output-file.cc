// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-output-file.h"

#include "bmm-text.h"

#include <array>
#include <atomic>
#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <sys/stat.h>
#include <unistd.h>

namespace ns3::bmm
{

namespace fs = std::filesystem;

class OutputFile::Impl : private std::streambuf
{
  public:
    explicit Impl(const std::string& path)
        : m_path(path),
          m_stream(this)
    {
        m_stream.imbue(std::locale::classic());
        setp(m_buffer.data(), m_buffer.data() + m_buffer.size());
        if (path.empty())
        {
            io::Refuse("an output file has no name");
        }
        struct stat earlier = {};
        const bool exists = stat(path.c_str(), &earlier) == 0;
        Check(exists ? access(path.c_str(), W_OK) == 0 : errno == ENOENT);
        if (exists && !S_ISREG(earlier.st_mode))
        {
            m_descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
            Check(m_descriptor >= 0);
            return;
        }
        std::error_code ignored;
        m_target = fs::absolute(path, ignored);
        while (fs::is_symlink(m_target, ignored))
        {
            m_target = m_target.parent_path() / fs::read_symlink(m_target, ignored);
        }
        OpenTemporary();
        if (exists)
        {
            fchmod(m_descriptor, earlier.st_mode & 0777);
        }
    }

    ~Impl() override
    {
        if (m_descriptor >= 0)
        {
            close(m_descriptor);
        }
        if (!m_temporary.empty())
        {
            unlink(m_temporary.c_str());
        }
    }

    std::ostream& Stream()
    {
        return m_stream;
    }

    void Commit()
    {
        if (m_committed)
        {
            io::Refuse(m_path + ": it is already written");
        }
        sync();
        errno = m_error != 0 ? m_error : EIO;
        Check(m_error == 0 && m_stream.good());
        if (!m_target.empty())
        {
            Check(fsync(m_descriptor) == 0 || errno == EINVAL);
            // linkat() cannot replace an existing file, so an unnamed file is first linked under a
            // hidden name and then renamed.
            if (m_temporary.empty())
            {
                NameTemporary([this](const char* name) {
                    const std::string self = "/proc/self/fd/" + std::to_string(m_descriptor);
                    return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW);
                });
            }
            Check(rename(m_temporary.c_str(), m_target.c_str()) == 0);
            m_temporary.clear();
        }
        m_committed = true;
        close(m_descriptor);
        m_descriptor = -1;
    }

  private:
    void Check(bool succeeded) const
    {
        if (!succeeded)
        {
            const int error = errno;
            io::Refuse(m_path + ": cannot be written: " + std::strerror(error));
        }
    }

    void OpenTemporary()
    {
#ifdef O_TMPFILE
        if (access("/proc/self/fd", X_OK) == 0)
        {
            m_descriptor =
                open(m_target.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
        }
#endif
        if (m_descriptor < 0)
        {
            NameTemporary([this](const char* name) {
                return m_descriptor = open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
            });
        }
    }

    /// Calls `create` with hidden file names in the target's directory until one is not in use.
    void NameTemporary(const std::function<int(const char*)>& create)
    {
        static std::atomic<unsigned> count{0};
        const std::string stem = ".ris-" + std::to_string(getpid()) + "-";
        while (m_temporary.empty())
        {
            const fs::path name = m_target.parent_path() / (stem + std::to_string(count++));
            if (create(name.c_str()) >= 0)
            {
                m_temporary = name;
            }
            else
            {
                Check(errno == EEXIST);
            }
        }
    }

    int sync() override
    {
        for (const char* next = pbase(); next < pptr() && m_error == 0;)
        {
            const ssize_t written = write(m_descriptor, next, pptr() - next);
            if (written >= 0)
            {
                next += written;
            }
            else if (errno != EINTR)
            {
                m_error = errno;
            }
        }
        setp(m_buffer.data(), m_buffer.data() + m_buffer.size());
        return m_error == 0 ? 0 : -1;
    }

    int_type overflow(int_type next) override
    {
        if (sync() != 0)
        {
            return traits_type::eof();
        }
        return next == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(next));
    }

    std::string m_path;
    fs::path m_target;    ///< empty for a device or a pipe
    fs::path m_temporary; ///< empty while the temporary file has no name
    int m_descriptor{-1};
    int m_error{0}; ///< errno of the first write that failed
    bool m_committed{false};
    std::array<char, 1 << 16> m_buffer{};
    std::ostream m_stream;
};

OutputFile::OutputFile(const std::string& path)
    : m_impl(std::make_unique<Impl>(path))
{
}

OutputFile::OutputFile(OutputFile&&) noexcept = default;
OutputFile& OutputFile::operator=(OutputFile&&) noexcept = default;
OutputFile::~OutputFile() = default;

std::ostream&
OutputFile::Stream()
{
    return m_impl->Stream();
}

void
OutputFile::Commit()
{
    m_impl->Commit();
}

} // namespace ns3::bmm
