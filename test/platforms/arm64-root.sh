#!/usr/bin/env bash
# Unpacks Debian 13's arm64 C and C++ libraries into a folder, for qemu-aarch64 -L.
# The official libz3 for arm64 needs a newer glibc than Debian 12 has.
set -euo pipefail
target=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
echo "deb [arch=arm64 signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" >sources.list
mkdir -p lists/partial cache
touch status
apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User=root
  -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=/nonexistent
  -o "Dir::State::Lists=$work/lists" -o "Dir::State::Status=$work/status" -o "Dir::Cache=$work/cache")
"${apt[@]}" update
"${apt[@]}" download libc6 libgcc-s1 libstdc++6 libatomic1

for package in *.deb; do dpkg-deb --extract "$package" root; done
ln -s usr/lib root/lib
mv root "$target"
