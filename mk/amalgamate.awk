# Usage: awk -f mk/amalgamate.awk FILE
# Prints FILE with the text of each of our headers in place of its #include.

function path_of(name) {
    return name ~ /^guards\// ? name : "src/" name
}

function copy(path,    line, parts, status) {
    while ((status = (getline line < path)) > 0) {
        if (line == "#pragma once")
            copied[path] = 1
        else if (line !~ /^#include "/)
            print line
        else if (split(line, parts, "\"") && !(path_of(parts[2]) in copied))
            copy(path_of(parts[2]))
    }
    if (status < 0) {
        print "mk/amalgamate.awk: cannot read " path > "/dev/stderr"
        exit 1
    }
    close(path)
}

BEGIN { copy(ARGV[1]) }
