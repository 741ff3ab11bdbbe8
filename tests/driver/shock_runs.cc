#include <nlohmann/json.hpp>

#include "sample_meshes.h"
#include "sample_run.h"
#include "support/csv_table.h"

namespace fulmar
{
TEST(TransonicParallel, MeetsThePublishedDrag)
{
  EXPECT_TRUE(SampleRun({"Geometry/Airfoil=naca0012-vj", "Flow/Mach=0.8", "Flow/Alpha=0",
                         "Goal/Targets=drag", "Goal/Tolerance=3e-5"})
                  .meets("drag", 0.008342));
}

TEST(Transonic, HoldsTheDragAtEveryTolerance)
{
  for (const std::string tolerance : {"1e-3", "3e-4", "1e-4"})
    EXPECT_TRUE(SampleRun({"Geometry/Airfoil=naca0012-vj", "Flow/Mach=0.8", "Flow/Alpha=0",
                           "Goal/Targets=drag", "Goal/Tolerance=" + tolerance})
                    .meets("drag", 0.008342));
}

TEST(TransonicParallel, HasTheEntropyOfRankineAndHugoniotAlongTheWall)
{
  const SampleRun run({"Flow/Mach=0.8", "Goal/Tolerance=1e-4"});
  ASSERT_EQ(run.result.status, Status::converged) << run.log;
  double mach = 0;
  std::vector<double> entropies;
  for (const auto &row : tests::parse_csv(run.folder.read("surface.csv")))
    if (const double x = std::stod(row.at("x")); std::stod(row.at("y")) > 0)
    {
      mach = std::max(mach, std::stod(row.at("mach")));
      if (x > 0.7 && x < 0.99)
        entropies.push_back(std::stod(row.at("entropy_error")));
    }
  const double pressure_ratio = (7 * mach * mach - 1) / 6;
  const double density_ratio = 6 * mach * mach / (5 + mach * mach);
  const double jump = pressure_ratio / std::pow(density_ratio, 1.4) - 1;
  ASSERT_GT(entropies.size(), 10u);
  for (const double entropy : entropies)
    EXPECT_NEAR(entropy, jump, 0.02 * jump);
}

TEST(Transonic, HasDerivativesOnlyWithAThinShockAndKeepsItWhenResumed)
{
  const std::vector<std::string> flow = {"Flow/Mach=0.74", "Flow/Alpha=1.5"};
  const auto run_with = [&](std::vector<std::string> changes)
  {
    changes.insert(changes.begin(), flow.begin(), flow.end());
    return SampleRun(changes);
  };
  const SampleRun rough = run_with({"Goal/Tolerance=3e-3"});
  EXPECT_FALSE(rough["lift"].d_mach);
  EXPECT_TRUE(rough.warns("too thick for the derivatives"));
  EXPECT_EQ(tests::parse_csv(rough.folder.read("shape_derivatives.csv"))[0].at("d_lift"), "");

  const std::vector<std::string> again = {"Output/Folder=" + rough.folder.path.string(),
                                          "Output/Resume=true"};
  const SampleRun fine = run_with(again);
  // The curve bends so fast that twice this step would be off by over 1 %.
  const double slope = (run_with({"Flow/Mach=0.745", "Goal/Tolerance=4e-5"})["lift"].value -
                        run_with({"Flow/Mach=0.735", "Goal/Tolerance=4e-5"})["lift"].value) /
                       0.01;
  if (fine["lift"].d_mach)
    EXPECT_NEAR(*fine["lift"].d_mach, slope, 0.03 * slope) << fine.log;
  else
    EXPECT_TRUE(fine.warns("d_mach of lift"));
  const double by_angle =
      (run_with({"Flow/Alpha=1.6"})["lift"].value - run_with({"Flow/Alpha=1.4"})["lift"].value) /
      0.2;
  EXPECT_NEAR(fine["lift"].d_alpha.value_or(0), by_angle, 0.03 * by_angle) << fine.log;
  EXPECT_TRUE(rough.holds("lift", fine["lift"].value));

  // Without its diffusivity, the last level would give another discrete flow.
  const SampleRun same = run_with(again);
  EXPECT_EQ(same.result.levels.size(), fine.result.levels.size());
  EXPECT_NEAR(same["lift"].value, fine["lift"].value, 5e-5);
  const double correction = fine["lift"].value - fine["lift"].uncorrected;
  EXPECT_NEAR(same["lift"].uncorrected, fine["lift"].uncorrected,
              std::max(5e-5, std::abs(correction) / 2));
}

TEST(Hypersonic, MeetsTheObliqueShockOfARampFromCold)
{
  const auto ramp = [](const std::string &mach, const std::string &tolerance)
  {
    return SampleRun({"Geometry/Domain=channel", "Geometry/Extent=0, 1.5", "Flow/Alpha=0",
                      "Geometry/Floor=max(0, (x - 0.5) * tan(pi / 12))", "Flow/Mach=" + mach,
                      "Goal/Targets=boundary_integral", "Goal/Tolerance=" + tolerance,
                      "Goal/Boundary integrand=x > 0.5 ? -ny * p / p_inf : 0"});
  };
  EXPECT_TRUE(ramp("4", "1e-3").meets("boundary_integral", 3.697257));
  EXPECT_TRUE(ramp("8", "5e-3").meets("boundary_integral", 9.301263));
}

TEST(HypersonicParallel, HasRayleighsPitotPressureAtABluntNose)
{
  for (const auto &[mach, gamma] : {std::pair(10., 1.2), {5., 1.67}})
  {
    const SampleRun run({"Geometry/Airfoil=naca0030", "Flow/Alpha=0", "Goal/Targets=drag",
                         "Flow/Mach=" + std::to_string(mach), "Flow/Gamma=" + std::to_string(gamma),
                         "Goal/Tolerance=3e-3"});
    ASSERT_EQ(run.result.status, Status::converged) << run.log;
    const double square = mach * mach;
    const double behind_shock = (2 * gamma * square - gamma + 1) / (gamma + 1);
    const double pitot =
        behind_shock * std::pow((gamma + 1) * square / (2 * behind_shock), gamma / (gamma - 1));
    double peak = 0;
    for (const auto &row : tests::parse_csv(run.folder.read("surface.csv")))
      peak = std::max(peak, 1 + gamma * square / 2 * std::stod(row.at("cp")));
    // At this tolerance the peak scatters by about 1 %. A carbuncle moves it by 4 % and more.
    EXPECT_NEAR(peak, pitot, 0.02 * pitot) << run.log;
  }
}

TEST(Supersonic, ClaimsNoBarForTheDragOfABaseWithAnEddy)
{
  const tests::ScratchFolder folder;
  std::ostringstream circle;
  circle << std::setprecision(12) << "circle\n";
  for (unsigned int k = 0; k <= 64; ++k)
  {
    const double angle = dealii::numbers::PI * (k % 64) / 32;
    circle << (1 + std::cos(angle)) / 2 << ' ' << std::sin(angle) / 2 << '\n';
  }
  const SampleRun run({"Geometry/Airfoil=" + saved(folder, "circle.dat", circle.str()),
                       "Flow/Mach=3", "Flow/Alpha=0", "Goal/Targets=drag"});
  EXPECT_TRUE(run.claims_no_bar("drag", "pressure on its base"));
}

TEST(Supersonic, MeetsShockExpansionTheoryOnADiamond)
{
  const std::string file = FULMAR_SOURCE_DIR "/prm/diamond_5.dat";
  const SampleRun run({"Geometry/Airfoil=" + file, "Flow/Mach=2", "Flow/Alpha=2",
                       "Goal/Targets=lift, drag", "Goal/Tolerance=2e-4"});
  EXPECT_TRUE(run.meets("lift", 0.081745178));
  EXPECT_TRUE(run.meets("drag", 0.020653071));
}

TEST(Transonic, JumpViscosityHasABarThatHolds)
{
  const SampleRun run({"Geometry/Airfoil=naca0012-vj", "Flow/Mach=0.8", "Flow/Alpha=0",
                       "Goal/Targets=drag", "Goal/Max levels=5",
                       "Discretization/Shock capturing=jump"});
  EXPECT_TRUE(run.holds("drag", 0.008342));
  EXPECT_NEAR(run["drag"].value, 0.008342, 2e-3);
}

TEST(Recovery, SaysWhatItTriesAndNeverReportsAnUnconvergedSolve)
{
  const SampleRun run({"Flow/Mach=2", "Solver/Max steps=2"});
  EXPECT_EQ(run.result.status, Status::failed);
  EXPECT_NE(run.log.find("Trying again with smaller steps"), std::string::npos);
  EXPECT_NE(run.result.message.find("Level 0: The flow solver stopped"), std::string::npos);
  EXPECT_TRUE(nlohmann::json::parse(run.folder.read("result.json"))["lift"].at("value").is_null());
}
} // namespace fulmar
