#pragma once

#include <fulmar/driver/case_geometry.h>
#include <fulmar/physics/boundary_kinds.h>
#include <fulmar/physics/outputs.h>
#include <fulmar/physics/source_term.h>

#include <mpi.h>

namespace fulmar
{
namespace internal
{
template <int dim>
class ShockCapturing;
template <int dim>
class SpaceAdaptor;
} // namespace internal

/// What an adaptor is made from.
struct AdaptorContext
{
  const CaseGeometry &geometry;

  /// That of any space, the enriched ones included.
  unsigned int max_degree;

  MPI_Comm communicator;
};

/// The plugins for flows of one dimension. Each registry has the values of one parameter.
template <int dim>
struct Registries
{
  /// With the built-in plugins.
  Registries();

  /// Discretization/Flux
  Registry<NumericalFlux<dim>, const Gas<dim> &> numerical_fluxes;

  /// Boundaries/Conditions
  Registry<BoundaryCondition<dim>, const BoundaryContext<dim> &> boundary_conditions;

  /// Goal/Targets and Goal/Outputs
  Registry<Functional<dim>, const OutputContext<dim> &> functionals;

  /// Discretization/Shock capturing. Its interface is internal, and may change.
  Registry<internal::ShockCapturing<dim>> shock_capturings;

  /// Flow/Source
  Registry<SourceTerm<dim>, const SourceContext<dim> &> source_terms{"source term"};
};

/// Everything that parameters can name. Each run has its own.
class Plugins
{
public:
  /// A parameter that a plugin has declared.
  struct Parameter
  {
    std::string path;
    std::string default_value;
    std::string description;
    bool is_number;
  };

  /// The built-in plugins, and those of Settings::plugins. Throws InputError.
  explicit Plugins(const Settings &settings);

  /// Declares a parameter such as "Hinge/Position", and gives its value in this run.
  double declare_number(const std::string &path, double default_value,
                        const std::string &description);

  /// The same for a line of text.
  std::string declare_text(const std::string &path, const std::string &default_value,
                           const std::string &description);

  const std::vector<Parameter> &parameters() const { return declared; }

  /// For two-dimensional flows.
  Registries<2> plane;

  /// For three-dimensional flows.
  Registries<3> space;

  /// Geometry/Domain
  Registry<CaseGeometry, const Settings &> geometries;

  /// Adaptation/Adaptor, for two-dimensional flows. Its interface is internal, and may change.
  Registry<internal::SpaceAdaptor<2>, const AdaptorContext &> adaptors;

private:
  std::string declare(const Parameter &parameter);

  std::map<std::string, std::string> values;
  std::vector<Parameter> declared;
};
} // namespace fulmar

/// What a library in Plugins/Libraries must define. It is called several times in a run.
extern "C" void fulmar_register_plugins(fulmar::Plugins &plugins);
