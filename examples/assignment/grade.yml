# A step for a job of GitHub Actions, after those that check out the code and install heapguard.
- name: Grade
  run: heapguard grade --build='make reverse' --tests=tests --require-all-checks ./reverse
