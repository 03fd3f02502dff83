// Graphviz runs as a child process, without a shell. As a library it would add to the start of
// every run, though few runs draw, and a fault in it would take the verdicts down with it.
#include "checkers/reports/pictures/layout.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <memory>
#include <sstream>
#include <system_error>

#include "checkers/reports/pictures/dot.hpp"
#include "checkers/reports/pictures/pictures.hpp"

namespace joinable::pictures {
namespace {

[[noreturn]] void fail_to_run(int error_number) {
  throw LayoutError(error_number == ENOENT
                        ? "pictures need the program 'dot'; install Graphviz (package graphviz)"
                        : "cannot run Graphviz: " + std::generic_category().message(error_number));
}

/// `dot -Tplain`, reading a file and writing to a pipe. It never outlives this object.
class DotProcess {
 public:
  explicit DotProcess(int input) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
      fail_to_run(errno);
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    std::string program = "dot";
    std::string format = "-Tplain";
    const std::array<char*, 3> words = {program.data(), format.data(), nullptr};
    const int fault = posix_spawnp(&id_, words[0], &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    output_ = ends[0];
    if (fault != 0) {
      close(output_);
      fail_to_run(fault);
    }
  }
  DotProcess(const DotProcess&) = delete;
  DotProcess& operator=(const DotProcess&) = delete;
  ~DotProcess() {
    close(output_);
    kill(id_, SIGKILL);
    waitpid(id_, nullptr, 0);
  }

  [[nodiscard]] std::string read_all(const Deadline& deadline) const {
    constexpr int patience_in_milliseconds = 50;
    std::string text;
    std::array<char, 1 << 14> buffer{};
    for (;;) {
      deadline.enforce();
      pollfd readable{.fd = output_, .events = POLLIN};
      if (poll(&readable, 1, patience_in_milliseconds) <= 0) {
        continue;
      }
      const ssize_t count = read(output_, buffer.data(), buffer.size());
      if (count <= 0) {
        return text;
      }
      text.append(buffer.data(), static_cast<std::size_t>(count));
    }
  }

 private:
  pid_t id_ = 0;
  int output_ = -1;
};

std::string run_dot(const std::string& requests, const Deadline& deadline) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> input(std::tmpfile(), std::fclose);
  if (!input || std::fwrite(requests.data(), 1, requests.size(), input.get()) != requests.size() ||
      std::fseek(input.get(), 0, SEEK_SET) != 0) {
    throw LayoutError("cannot write a temporary file for Graphviz");
  }
  return DotProcess(fileno(input.get())).read_all(deadline);
}

Point read_point(std::istream& in) {
  Point point;
  in >> point.x >> point.y;
  return {point.x * points_per_inch, -point.y * points_per_inch};
}

/// Reads the number after the one character that starts "n12" or "#000012".
std::size_t read_index(std::istream& in, std::size_t bound) {
  char prefix = 0;
  std::size_t index = 0;
  if (!(in >> prefix >> index) || index >= bound) {
    throw LayoutError("Graphviz gave a layout that cannot be read");
  }
  return index;
}

void read_edge(std::istream& in, Layout& layout) {
  std::string skipped;
  std::size_t count = 0;
  in >> skipped >> skipped >> count;
  Curve curve;
  Point last = read_point(in);
  for (std::size_t i = 1; in && i + 3 <= count; i += 3) {
    curve.push_back({last, read_point(in), read_point(in), read_point(in)});
    last = curve.back()[3];
  }
  in >> skipped;
  layout.edges[read_index(in, layout.edges.size())] = std::move(curve);
}

Layout read_layout(std::istream& in, const LayeredGraph& graph) {
  Layout layout{std::vector<Point>(graph.nodes.size()), std::vector<Curve>(graph.edges.size())};
  for (std::string line; std::getline(in, line);) {
    std::istringstream words(line);
    std::string keyword;
    words >> keyword;
    if (keyword == "node") {
      const std::size_t node = read_index(words, layout.centres.size());
      layout.centres[node] = read_point(words);
    } else if (keyword == "edge") {
      read_edge(words, layout);
    } else if (keyword == "stop") {
      return layout;
    }
  }
  throw LayoutError("Graphviz stopped before it had laid out every net");
}

}  // namespace

std::vector<Layout> lay_out(const std::vector<LayeredGraph>& graphs, const Deadline& deadline) {
  std::string requests;
  for (const LayeredGraph& graph : graphs) {
    requests += layout_request(graph);
  }
  std::istringstream answer(graphs.empty() ? "" : run_dot(requests, deadline));
  std::vector<Layout> layouts;
  layouts.reserve(graphs.size());
  for (const LayeredGraph& graph : graphs) {
    layouts.push_back(read_layout(answer, graph));
  }
  return layouts;
}

}  // namespace joinable::pictures
