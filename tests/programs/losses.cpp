// Each gives up the last pointer to a block at the line that is marked with its name.
// Run as `PROGRAM NAME wrong|corrected`.
#include <algorithm>
#include <list>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

static bool wrong;

struct Pet {
    int age = 3;
    std::string name = "Rex, who has a long name";
};

struct Owner {
    Pet *pet = new Pet;
    virtual ~Owner()
    {
        if (!wrong)
            delete pet;
    }
};

static void fail()
{
    throw std::runtime_error("failed");
}

static void hold_and_fail()
{
    Pet *pet = new Pet;
    if (!wrong)
        delete pet;
    fail(); // <- exception_from_a_callee
}

static void exception_from_a_callee()
{
    try {
        hold_and_fail();
    } catch (const std::exception &) {
    }
}

static void caught_in_scope()
{
    Pet *pet = new Pet;
    try {
        fail();
    } catch (const std::exception &) {
        if (wrong)
            return; // <- caught_in_scope
    }
    delete pet;
}

static void object_ends()
{
    {
        Owner owner;
        owner.pet->age++;
    } // <- object_ends
}

static void object_deleted()
{
    Owner *owner = new Owner;
    delete owner; // <- object_deleted
}

static void vector_ends()
{
    std::vector<Pet *> pets;
    for (int i = 0; i < 5; i++)
        pets.push_back(new Pet);
    std::sort(pets.begin(), pets.end(), [](Pet *a, Pet *b) { return a > b; });
    for (Pet *pet : pets)
        if (!wrong)
            delete pet;
} // <- vector_ends

static void erased_from_a_vector()
{
    std::vector<Pet *> pets;
    for (int i = 0; i < 2; i++) {
        Pet *pet = new Pet;
        pets.push_back(pet);
    }
    if (!wrong)
        delete pets[0];
    pets.erase(pets.begin()); // <- erased_from_a_vector
    delete pets[0];
}

static void erased_from_a_map()
{
    std::map<int, Pet *> pets;
    pets.insert(std::make_pair(1, new Pet));
    if (!wrong)
        delete pets[1];
    pets.erase(1); // <- erased_from_a_map
}

static void replaced_in_a_map()
{
    std::map<int, Pet *> pets;
    pets[1] = new Pet;
    if (!wrong)
        delete pets[1];
    pets[1] = nullptr; // <- replaced_in_a_map
}

static void released()
{
    auto pet = std::make_unique<Pet>();
    if (wrong)
        pet.release(); // <- released
}

static void array_of_objects()
{
    Pet *pets = new Pet[2];
    if (!wrong)
        delete[] pets;
    pets = nullptr; // <- array_of_objects
}

static void copied_from_new()
{
    if (wrong)
        Pet pet = *new Pet; // <- copied_from_new
}

int main(int, char **argv)
{
#define ROW(name) {#name, name}
    const std::map<std::string, void (*)()> scenarios = {
        ROW(exception_from_a_callee), ROW(caught_in_scope), ROW(object_ends), ROW(object_deleted),
        ROW(vector_ends), ROW(erased_from_a_vector), ROW(erased_from_a_map), ROW(replaced_in_a_map),
        ROW(released), ROW(array_of_objects), ROW(copied_from_new)};
    wrong = argv[2] == std::string("wrong");
    scenarios.at(argv[1])();
}
