# A step for a job of GitHub Actions, after those that check out the code and install heapguard.
- name: Grade
  run: |
    heapguard cc reverse.c -o reverse
    heapguard grade --tests=tests --require-rebuilt --junit=results.xml ./reverse
