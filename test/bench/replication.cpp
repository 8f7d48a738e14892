// QuantLib's replicating engine, which its Python binding leaves out. Standard input holds the runs, then
// lists, each after its length: days, strikes, each strike's volatilities, and each swap's days, puts and calls.
#include <chrono>
#include <iostream>
#include <ql/pricingengines/forward/replicatingvarianceswapengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackvariancesurface.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

using namespace QuantLib;
using Numbers = std::vector<Real>;

static Numbers readList() {
  size_t length = 0;
  std::cin >> length;
  Numbers list(length);
  for (Real& value : list) std::cin >> value;
  return list;
}

static void printList(const Numbers& list) {
  for (size_t i = 0; i < list.size(); i++) std::cout << (i ? "," : "[") << list[i];
  std::cout << "]";
}

int main() {
  const Date today(15, February, 2023);
  Settings::instance().evaluationDate() = today;
  int runs = 0;
  std::cin >> runs;
  std::vector<Date> dates;
  for (Real day : readList()) dates.push_back(today + Integer(day));
  const Numbers strikes = readList();
  Matrix vols(strikes.size(), dates.size());
  for (size_t i = 0; i < strikes.size(); i++) {
    const Numbers row = readList();
    std::copy(row.begin(), row.end(), vols.row_begin(i));
  }
  const Numbers maturities = readList();
  std::vector<Numbers> puts, calls;
  for (size_t i = 0; i < maturities.size(); i++) {
    puts.push_back(readList());
    calls.push_back(readList());
  }

  const Actual365Fixed days;
  const auto surface = ext::make_shared<BlackVarianceSurface>(today, NullCalendar(), dates, strikes, vols, days);
  surface->enableExtrapolation();
  const Handle<YieldTermStructure> noRate(ext::make_shared<FlatForward>(today, 0.0, days));
  const auto process = ext::make_shared<BlackScholesMertonProcess>(
      Handle<Quote>(ext::make_shared<SimpleQuote>(1.0)), noRate, noRate, Handle<BlackVolTermStructure>(surface));

  Numbers times, fair(maturities.size());
  for (int run = 0; run < runs; run++) {
    const auto start = std::chrono::steady_clock::now();
    for (size_t i = 0; i < maturities.size(); i++) {
      VarianceSwap swap(Position::Long, 0.04, 1.0, today, today + Integer(maturities[i]));
      swap.setPricingEngine(
          ext::make_shared<ReplicatingVarianceSwapEngine>(process, 0.1 * puts[i].back(), calls[i], puts[i]));
      fair[i] = 100 * std::sqrt(swap.variance());
    }
    times.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }
  std::cout << "{\"times\":";
  printList(times);
  std::cout << ",\"strikes\":";
  printList(fair);
  std::cout << "}";
}
