# Linux with heapguard, for macOS and Windows. docs/install.md says how to use it.
FROM debian:13

RUN apt-get update && apt-get install -y --no-install-recommends make gdb pkg-config
COPY . /usr/src/heapguard
RUN cd /usr/src/heapguard && mk/packages install build plugin
RUN cd /usr/src/heapguard && make -j"$(nproc)" install && make clean

WORKDIR /work
CMD ["bash"]
