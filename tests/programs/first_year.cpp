// Forty correct exercises that read their input with iostreams. Each runs in a process of its own.
#include <algorithm>
#include <array>
#include <deque>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <iterator>
#include <limits>
#include <list>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <queue>
#include <set>
#include <sstream>
#include <stack>
#include <string>
#include <unordered_map>
#include <variant>
#include <vector>

#include <sys/wait.h>
#include <unistd.h>

using namespace std;

struct Student {
    string name;
    char grade;
    double mark;
    bool passed;
};

struct Point {
    short x, y;
};

istream &operator>>(istream &in, Point &point)
{
    char comma;
    return in >> point.x >> comma >> point.y;
}

struct Node {
    int value;
    unique_ptr<Node> next;
};

struct Shape {
    virtual ~Shape() = default;
    virtual double area() const = 0;
};

struct Square : Shape {
    double side;
    double area() const override
    {
        return side * side;
    }
};

template <typename T> T ask()
{
    T answer;
    cin >> answer;
    return answer;
}

static const struct {
    const char *input;
    void (*run)();
} exercises[] = {
    {"3 4",
     [] {
         int a, b;
         cin >> a >> b;
         cout << a + b;
     }},
    {"-2139061770 -75464576 -16843010",
     [] {
         for (int n; cin >> n;)
             cout << n / 2;
     }},
    {"1 2 3",
     [] {
         int previous = 0;
         for (int i = 0; i < 3; i++) {
             int x;
             if (i)
                 cout << previous;
             cin >> x;
             previous = x;
         }
     }},
    {"2.5 *  4",
     [] {
         double a, b;
         char sign;
         cin >> a >> sign >> b;
         cout << (sign == '*' ? a * b : a + b);
     }},
    {"\xf6\x81\x80\xfb\n",
     [] {
         char c;
         int n = 0;
         while (cin.get(c))
             n += c != '\n';
         cout << n;
     }},
    {"true 0",
     [] {
         bool a, b;
         cin >> boolalpha >> a >> noboolalpha >> b;
         cout << (a && !b);
     }},
    {"x 7",
     [] {
         int n;
         while (!(cin >> n)) {
             cin.clear();
             cin.ignore(1);
         }
         cout << n;
     }},
    {"-32266 9",
     [] {
         short a;
         unsigned long long b;
         cin >> a >> b;
         cout << a + 1 << b * 2;
     }},
    {"1.5",
     [] {
         long double x;
         cin >> x;
         float y = x;
         cout << fixed << setprecision(2) << y * x;
     }},
    {"ff",
     [] {
         unsigned bits;
         cin >> hex >> bits;
         cout << (bits & 0xF0) + (bits >> 4);
     }},
    {"Ann Lee\n",
     [] {
         string line;
         getline(cin, line);
         for (char c : line)
             cout << char(toupper(c));
     }},
    {"\xf6\n",
     [] {
         string line;
         line.reserve(40);
         getline(cin, line);
         cout << line[0] + 1;
     }},
    {"level",
     [] {
         string word;
         cin >> word;
         cout << equal(word.begin(), word.end(), word.rbegin());
     }},
    {"5\nrest of the line\n",
     [] {
         int n;
         string text;
         cin >> n;
         cin.ignore(numeric_limits<streamsize>::max(), '\n');
         getline(cin, text);
         cout << text.substr(n);
     }},
    {"a,bb,ccc",
     [] {
         for (string field; getline(cin, field, ',');)
             cout << field.size();
     }},
    {"name\n",
     [] {
         char name[20];
         cin >> name;
         for (int i = 0; name[i]; i++)
             cout << name[i];
     }},
    {"two words\n",
     [] {
         char line[30];
         cin.getline(line, sizeof line);
         cout << string(line).size() << line;
     }},
    {"abcdef",
     [] {
         char part[4];
         cin.read(part, 3);
         part[cin.gcount()] = '\0';
         cout << part;
     }},
    {"3 9 1 5",
     [] {
         int n, a[10];
         cin >> n;
         for (int i = 0; i < n; i++)
             cin >> a[i];
         sort(a, a + n);
         cout << a[0] + a[n - 1];
     }},
    {"1 2 3 4",
     [] {
         int m[2][2];
         for (auto &row : m)
             for (int &x : row)
                 cin >> x;
         swap(m[0][1], m[1][0]);
         cout << m[0][1] * m[1][1];
     }},
    {"2 0.5 1.5",
     [] {
         int n = ask<int>();
         double *a = new double[n];
         for (int i = 0; i < n; i++)
             cin >> a[i];
         cout << accumulate(a, a + n, 0.0);
         delete[] a;
     }},
    {"XO.O",
     [] {
         char *board = new char[4];
         for (int i = 0; i < 4; i++)
             cin >> board[i];
         cout << count(board, board + 4, 'O');
         delete[] board;
     }},
    {"7 8 9",
     [] {
         array<int, 5> a;
         for (int i = 0; i < 3; i++)
             cin >> a[i];
         auto b = a;
         cout << b[0] + b[2];
     }},
    {"4 2 8 6",
     [] {
         vector<int> v;
         for (int x; cin >> x;)
             v.push_back(x);
         sort(v.begin(), v.end());
         cout << v[v.size() / 2];
     }},
    {"3 1 2",
     [] {
         vector<long> v{istream_iterator<long>(cin), {}};
         copy(v.begin(), v.end(), ostream_iterator<long>(cout, " "));
     }},
    {"1 0 1",
     [] {
         vector<bool> flags;
         for (bool b; cin >> b;)
             flags.push_back(b);
         flags.flip();
         cout << count(flags.begin(), flags.end(), true);
     }},
    {"2 1 2 3 4",
     [] {
         size_t n = ask<size_t>();
         vector<vector<int>> m(n, vector<int>(n));
         for (auto &row : m)
             for (auto &x : row)
                 cin >> x;
         cout << m[1][0] - m[0][1];
     }},
    {"Ann A 9.5 Bob C 4",
     [] {
         vector<Student> all;
         for (Student s; cin >> s.name >> s.grade >> s.mark;)
             all.push_back(s);
         sort(all.begin(), all.end(), [](Student a, Student b) { return a.mark < b.mark; });
         for (auto &s : all) {
             s.passed = s.mark > 5;
             cout << s.grade << s.passed;
         }
     }},
    {"1,2 3,4",
     [] {
         Point a = ask<Point>(), b = ask<Point>();
         Point sum{short(a.x + b.x), short(a.y + b.y)};
         cout << sum.x * sum.y;
     }},
    {"a b a",
     [] {
         map<string, int> counts;
         for (string w; cin >> w;)
             counts[w]++;
         for (auto [word, n] : counts)
             cout << word << n;
     }},
    {"hello",
     [] {
         unordered_map<char, int> counts;
         for (char c; cin >> c;)
             ++counts[c];
         cout << counts['l'];
     }},
    {"3 3 1",
     [] {
         set<short> seen;
         for (short x; cin >> x;)
             seen.insert(x);
         cout << *seen.begin() + 1;
     }},
    {"(())",
     [] {
         stack<char> open;
         for (char c; cin >> c;)
             c == '(' ? open.push(c) : open.pop();
         cout << open.empty();
     }},
    {"5 a 2 b",
     [] {
         priority_queue<pair<int, char>> jobs;
         pair<int, char> job;
         while (cin >> job.first >> job.second)
             jobs.push(job);
         cout << jobs.top().second;
     }},
    {"1 2 3",
     [] {
         list<int> l;
         deque<double> d;
         for (int x; cin >> x;)
             l.push_front(x), d.push_back(x);
         l.sort();
         cout << l.front() + d.back();
     }},
    {"1 2 3",
     [] {
         unique_ptr<Node> head;
         for (int x; cin >> x;) {
             unique_ptr<Node> n(new Node);
             n->value = x;
             n->next = move(head);
             head = move(n);
         }
         for (Node *n = head.get(); n; n = n->next.get())
             cout << n->value;
     }},
    {"3",
     [] {
         Square *s = new Square;
         cin >> s->side;
         unique_ptr<Shape> shape(s);
         cout << shape->area();
     }},
    {"12 x",
     [] {
         auto read = []() -> optional<int> {
             int n;
             if (cin >> n)
                 return n;
             return nullopt;
         };
         auto a = read(), b = read();
         variant<int, char> v = a.value_or(0) + b.value_or(1);
         auto w = v;
         cout << get<int>(w);
     }},
    {"10 20\nbad\n",
     [] {
         for (string line; getline(cin, line);) {
             istringstream in(line);
             int a, b;
             try {
                 if (!(in >> a >> b))
                     throw runtime_error(line);
                 cout << a * b;
             } catch (const exception &e) {
                 cout << e.what();
             }
         }
     }},
    {"6 7",
     [] {
         Point p;
         cin >> p.x >> p.y;
         ofstream("point.bin", ios::binary).write((char *)&p, sizeof p);
         Point q;
         ifstream("point.bin", ios::binary).read((char *)&q, sizeof q);
         cout << q.x * q.y;
     }},
};
static_assert(size(exercises) == 40);

int main()
{
    for (const auto &exercise : exercises) {
        int ends[2], status = 1;
        string input = exercise.input;
        if (pipe(ends) != 0 || write(ends[1], input.data(), input.size()) < 0)
            return 1;
        close(ends[1]);
        if (fork() == 0) {
            dup2(ends[0], STDIN_FILENO);
            exercise.run();
            cout << endl;
            return 0;
        }
        close(ends[0]);
        if (wait(&status) < 0 || status != 0)
            return 1;
    }
}
