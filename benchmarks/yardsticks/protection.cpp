// A plain loop over protection policies and their years: each one's reserves, and its expected flows added up by year.
// It reads what products.bench.js writes: 121 death rates, and then eight numbers for each policy.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <vector>

struct Policy {
  double age, term, cover, loanRate, premium, lapseRate, mortalityFactor, expenses;
};

int main(int, char** arguments) {
  FILE* file = std::fopen(arguments[1], "rb");
  double table[121];
  std::vector<Policy> policies;
  if (std::fread(table, sizeof table, 1, file) != 1) return 1;
  for (Policy policy; std::fread(&policy, sizeof policy, 1, file) == 1;) policies.push_back(policy);

  const double discount = 1 / 1.005, loading = 0.3, commission = 0.25, inflation = 0.02;
  double benefits[122] = {}, premiums[122] = {}, commissions[122] = {}, expenses[122] = {}, reserves[122] = {};
  const auto start = std::chrono::steady_clock::now();
  for (const Policy& policy : policies) {
    const int age = policy.age, term = policy.term;
    double deaths[122], cover[122], reserve[122];
    const double instalment = policy.cover * policy.loanRate / (1 - std::pow(1 + policy.loanRate, -term));
    double balance = policy.cover;
    for (int year = 1; year <= term; year++) {
      deaths[year] = std::min(1.0, table[age + year - 1] * policy.mortalityFactor);
      cover[year] = balance;
      balance = balance * (1 + policy.loanRate) - instalment;
    }
    double value = reserve[term] = 0;
    for (int year = term; year > 0; year--) {
      value = discount * (deaths[year] * cover[year] + (1 - deaths[year]) * value) - policy.premium * (1 - loading);
      reserve[year - 1] = std::max(0.0, value);
    }
    reserves[0] += reserve[0];
    double inForce = 1, cost = policy.expenses;
    for (int year = 1; year <= term; year++) {
      premiums[year] += inForce * policy.premium;
      commissions[year] += inForce * policy.premium * commission;
      expenses[year] += inForce * cost;
      benefits[year] += inForce * deaths[year] * cover[year];
      cost *= 1 + inflation;
      inForce *= (1 - deaths[year]) * (1 - policy.lapseRate);
      reserves[year] += inForce * reserve[year];
    }
  }
  const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  double total = 0;
  for (int year = 1; year < 122; year++) total += benefits[year] + expenses[year] + commissions[year] - premiums[year];
  std::printf("{\"seconds\": %.9g, \"reserve\": %.17g, \"flows\": %.17g, \"later\": %.17g}\n", seconds, reserves[0], total, reserves[5]);
}
