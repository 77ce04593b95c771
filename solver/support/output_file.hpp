#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace bough {

// Replaces the file in one step, so that a reader, or a kill at any moment, finds the old text or the new
// one. A symbolic link is followed and permissions are kept. A device or a pipe is simply written to. Throws
// InputError on failure.
void write_atomically(const std::string& path, std::string_view text);

// The same for a regular file that is too large to hold, whose pieces `produce` hands to its argument. They
// are gathered in PATH.part, so that a kill leaves no more than one such file behind.
void write_in_pieces(const std::string& path,
                     const std::function<void(const std::function<void(std::string_view)>&)>& produce);

// Throws the InputError that write_atomically would, as far as it can be foreseen. Changes nothing.
void require_writable(const std::string& path);

// Whether the path is a device, a pipe or an open descriptor, where a second text would follow the first
// instead of replacing it.
bool is_stream(const std::string& path);

}  // namespace bough
