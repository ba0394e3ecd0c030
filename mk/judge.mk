# What `heapguard judge` links with a student's allocator.
