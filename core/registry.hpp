#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "fecsim/core/arguments.hpp"
#include "fecsim/core/channel.hpp"
#include "fecsim/core/codec.hpp"
#include "fecsim/core/error.hpp"

namespace fecsim {

struct Declaration {
  std::string name;
  std::string summary;
  std::vector<Parameter> parameters{};
  /// Valid specs. `list` shows them, and the conformance tests run on each.
  std::vector<std::string> examples{};
  /// Raise it when a change alters the counts for a seed, so that old and new are never mixed.
  int revision = 1;
  /// Set by load_plugin.
  std::string library_hash{};
  /// The heading that `fecsim list` shows it under; by default Registry::default_family.
  std::string family{};
  /// Optional, for a codec: given a spec that was refused because it follows another tool's habits,
  /// the same in ours. Empty if it is none such.
  std::function<std::string(const std::string&)> respell{};
  /// For a channel: whether it also serves alphabets whose size is no power of two.
  bool takes_any_alphabet = false;
};

struct LoadedLibrary {
  std::string path;
  std::string hash;
};

/// A factory throws InputError with the cause and the way out; the registry adds the spec.
using CodecFactory = std::function<std::shared_ptr<const Codec>(Arguments&)>;
using ChannelFactory = std::function<std::shared_ptr<const Channel>(Arguments&, FrameShape)>;

/// A channel with the canonical spec that names it.
struct NamedChannel {
  std::shared_ptr<const Channel> channel;
  std::string spec;
  std::string revision;
  std::vector<Coordinate> coordinates;
};

/// The codecs and channels that specs can name.
class Registry {
 public:
  /// Both throw InputError if the name is taken.
  void add_codec(Declaration declaration, CodecFactory factory);
  void add_channel(Declaration declaration, ChannelFactory factory);

  const std::vector<Declaration>& codecs() const { return codecs_; }
  const std::vector<Declaration>& channels() const { return channels_; }
  const CodecFactory& codec_factory(std::size_t index) const { return codec_factories_[index]; }
  const ChannelFactory& channel_factory(std::size_t index) const {
    return channel_factories_[index];
  }

  /// These take a spec without sweeps, and throw InputError if it names nothing valid.
  NamedCodec make_codec(const Spec& spec) const;
  NamedChannel make_channel(const Spec& spec, FrameShape shape) const;
  NamedCodec make_codec(std::string_view spec) const;
  NamedChannel make_channel(std::string_view spec, FrameShape shape) const;

  /// Where the relative paths in specs start; the first that has the file wins. Before that,
  /// one that has the copy which `submit` made of it.
  std::vector<std::string> folders{""};
  std::vector<LoadedLibrary> libraries{};
  /// Gets what a codec or channel says through Arguments::note, perhaps many times.
  std::function<void(const std::string&)> on_note{};
  std::string default_family{};
  /// Gets each file that a spec names, by its path in the canonical spec, with its bytes.
  std::function<void(const std::string&, const std::string&)> on_read{};

 private:
  NamedCodec build_codec(const Spec& spec, std::size_t index) const;
  std::optional<NamedCodec> build_from_three_sizes(const Spec& spec, std::size_t index) const;

  std::vector<Declaration> codecs_;
  std::vector<CodecFactory> codec_factories_;
  std::vector<Declaration> channels_;
  std::vector<ChannelFactory> channel_factories_;
};

}  // namespace fecsim
