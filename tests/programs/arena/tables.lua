-- Builds, grows and drops tables and strings, so that the collector leaves many holes.
local kept, total = {}, 0
for i = 1, 30000 do
    local row = {}
    for j = 1, i % 9 do
        row[j] = string.rep("x", (i * j) % 50) .. j
    end
    kept[i % 2000] = row
    total = total + #table.concat(row)
end
print(total)
