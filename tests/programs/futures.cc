// The ways in which C++'s library passes data between threads. With an argument, a vector is shared
// without its mutex.
#include <condition_variable>
#include <future>
#include <iomanip>
#include <iostream>
#include <mutex>
#include <thread>
#include <vector>

struct failure {
    std::string reason;
};

static const std::string &greeting()
{
    static const std::string text(40, 'x');
    return text;
}

int main(int count, char **)
{
    std::mutex lock;
    std::vector<int> sizes;
    sizes.reserve(8);
    std::vector<std::thread> threads;
    // Its count orders a thread that has ended before those that are started later.
    auto text = count == 1 ? std::make_shared<std::string>(40, 'y') : nullptr;
    for (int i = 0; i < 3; i++)
        threads.emplace_back([&, text] {
            int size = greeting().size() + (text ? text->size() : 0);
            std::cout << std::setw(3) << size << '\n';
            std::unique_lock<std::mutex> guard(lock, std::defer_lock);
            if (count == 1)
                guard.lock();
            sizes.push_back(size);
        });
    text.reset();
    for (std::thread &thread : threads)
        thread.join();

    for (int i = 0; i < 20; i++) {
        std::promise<std::string> promise;
        std::future<std::string> future = promise.get_future();
        std::thread worker([i, own = std::move(promise)]() mutable {
            if (i % 2 == 0)
                own.set_value(greeting());
            else
                own.set_exception(std::make_exception_ptr(failure{greeting()}));
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
        });
        try {
            sizes[0] += future.get()[0];
        } catch (const failure &caught) {
            sizes[0] += caught.reason[0];
        }
        worker.join();
    }
    return std::async(std::launch::async, [&] { return sizes[0]++; }).get() + 1 - sizes[0];
}
