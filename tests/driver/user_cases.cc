#include "sample_meshes.h"
#include "sample_run.h"
#include "support/csv_table.h"

namespace fulmar
{
TEST(ShippedCasesParallel, SupersonicVortexHasItsExactForce)
{
  const SampleRun run(
      {"Goal/Tolerance=1e-6", "Goal/Outputs=mass_flow", "Goal/Output boundaries=outer, outlet"},
      MPI_COMM_WORLD, SampleRun::shipped("supersonic_vortex.prm"));
  EXPECT_TRUE(run.meets("boundary_integral", 3.934863274));
  EXPECT_TRUE(run.holds("density_error", 0));
  EXPECT_LT(run["density_error"].value, 1e-3);

  double mass_flow = 0;
  constexpr unsigned int n = 100000;
  for (unsigned int k = 0; k < n; ++k)
  {
    const double r = 1 + 0.384 * (k + 0.5) / n;
    mass_flow += std::pow(1 + 1.0125 * (1 - 1 / (r * r)), 2.5) * 2.25 / r * 0.384 / n;
  }
  EXPECT_NEAR(run["mass_flow"].value, mass_flow, 1e-9);
}

TEST(ShippedCases, WedgeHasThePressureOfAnObliqueShock)
{
  EXPECT_TRUE(SampleRun({"Goal/Tolerance=1e-4"}, MPI_COMM_WORLD, SampleRun::shipped("wedge.prm"))
                  .meets("boundary_integral", 1.7065786));
}

TEST(ShippedCases, BumpLosesItsEntropyErrorWhenThatIsTheTarget)
{
  EXPECT_TRUE(SampleRun({"Goal/Targets=entropy_error", "Goal/Tolerance=1e-6"}, MPI_COMM_WORLD,
                        SampleRun::shipped("gaussian_bump.prm"))
                  .meets("entropy_error", 0));
}

TEST(UserMesh, TakesConditionsByNameOrNumberAndListsWhatIsUnassigned)
{
  const tests::ScratchFolder folder;
  std::vector<std::string> changes = {
      on_grid(folder, unit_square({{"Sym", "east", "north", "INFLOW"}})),
      "Flow/Alpha=0",
      "Goal/Targets=mass_flow",
      "Goal/Tolerance=1e-7",
      "Boundaries/State=1; 0.3 + 0.2 * y^2; 0; p_inf",
      "Goal/Volume integrand=rho * u * x"};
  EXPECT_TRUE(mentions(refusal(changes), "\"north\" (tag 3): unassigned"));
  changes.emplace_back("Boundaries/Conditions=south: wall");
  EXPECT_TRUE(mentions(refusal(changes), "'south'"));

  // A parallel shear flow is an exact solution.
  changes.back() = "Boundaries/Conditions=East: outlet, 3: wall";
  const SampleRun run(changes);
  EXPECT_TRUE(run.meets("mass_flow", 0.3 + 0.2 / 3));
  EXPECT_NEAR(run["volume_integral"].value, (0.3 + 0.2 / 3) / 2, 1e-7);
}

TEST(UserFormulasParallel, AreRefusedByNameWhereTheyAreBrokenOrNotPhysical)
{
  for (const auto &[change, advice] :
       {std::pair("Geometry/Floor=0.1 * sin(x", "Geometry/Floor"),
        {"Flow/Initial state=1; 0; 1", "3 formulas"},
        {"Boundaries/State=1; 0.5; 0; y - 0.5", "positive density and pressure"},
        {"Boundaries/Outlet pressure=sqrt(-y)", "not a positive number"},
        {"Goal/Volume integrand=log(x - 1.5)", "volume_integral"},
        {"Goal/Targets=lift_2", "0 closed element"}})
    EXPECT_TRUE(mentions(refusal({"Geometry/Domain=channel", change}), advice));
}

TEST(RoundBody, HasABarForItsDragAlone)
{
  const tests::ScratchFolder folder;
  std::ofstream file(folder.path / "ellipse.dat");
  file << std::setprecision(12);
  for (unsigned int k = 0; k <= 80; ++k)
    file << 0.5 + 0.5 * std::cos(k * M_PI / 40) << ' ' << 0.2 * std::sin(k * M_PI / 40)
         << std::endl;
  const SampleRun run({"Geometry/Airfoil=" + (folder.path / "ellipse.dat").string(),
                       "Flow/Mach=0.3", "Flow/Alpha=0", "Goal/Tolerance=1e-3"});
  EXPECT_EQ(run.result.status, Status::limit);
  EXPECT_FALSE(run["lift"].error);
  EXPECT_TRUE(run.holds("drag", 0));
  EXPECT_TRUE(mentions(run.log, "Warning"));
}

TEST(SeveralElements, HaveForcesThatAddUp)
{
  const tests::ScratchFolder folder;
  std::ofstream(folder.path / "upper.dat") << "1 1\n0.5 1.03\n0 1\n0.5 0.97\n1 1\n";
  std::ofstream(folder.path / "lower.dat") << "1 -1\n0.5 -0.97\n0 -1\n0.5 -1.03\n1 -1\n";
  // At Mach 2 neither lies in the waves of the other, so both have the same forces.
  const SampleRun run({"Geometry/Airfoil=" + (folder.path / "upper.dat").string(),
                       "Geometry/More elements=" + (folder.path / "lower.dat").string(),
                       "Flow/Mach=2", "Goal/Targets=lift_1, lift_2", "Goal/Tolerance=1e-4"});
  EXPECT_NEAR(run["lift_1"].value, run["lift_2"].value, 2e-4);
  EXPECT_NEAR(run["lift_1"].value, 4 * 1.25 * M_PI / 180 / std::sqrt(3), 1e-3);
  EXPECT_NEAR(run["lift_1"].uncorrected + run["lift_2"].uncorrected, run["lift"].uncorrected,
              1e-12);
  EXPECT_EQ(tests::parse_csv(run.folder.read("surface.csv")).back().at("element"), "2");
}
} // namespace fulmar
