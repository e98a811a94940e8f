package dev.throughline.spring.internal.foreign;

import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.foreign.Part;
import dev.throughline.internal.foreign.Register;
import java.util.List;
import java.util.stream.Stream;

/** Reactor's foreign names. They load without Spring, because the agent uses them too. */
public final class ReactorNames {
  public static final Register REGISTER = new Register(ReactorNames.class);

  private static final String PUBLISHERS = "reactor.core.publisher.";
  public static final Part REACTOR =
      REGISTER.part(
          "Reactor",
          PUBLISHERS + "Flux",
          "ids can be wrong in the operator right after a sink or a cache, unless you put hide() between them");

  /** Each of these finds an array of fields. */
  public static final List<Name> OPERATORS =
      Stream.concat(
              operators(
                  true,
                  "InternalFluxOperator",
                  "InternalMonoOperator",
                  "FluxFromMonoOperator",
                  "MonoFromFluxOperator"),
              operators(
                  false,
                  "FluxOperator",
                  "MonoOperator",
                  "FluxCombineLatest",
                  "FluxConcatArray",
                  "FluxFirstWithSignal",
                  "FluxMerge",
                  "FluxUsingWhen",
                  "FluxZip",
                  "MonoDelayUntil",
                  "MonoFirstWithSignal",
                  "MonoIgnoreThen",
                  "MonoUsingWhen",
                  "MonoWhen",
                  "MonoZip",
                  "ParallelSource"))
          .toList();

  /** How the name of each class behind {@code Mono.cache} begins. */
  public static final Name CACHES =
      REACTOR.name(
          PUBLISHERS + "MonoCache", () -> OperatorFields.load(PUBLISHERS + "MonoCacheTime"));

  private ReactorNames() {}

  private static Stream<Name> operators(boolean withShortcut, String... names) {
    return Stream.of(names)
        .map(name -> PUBLISHERS + name)
        .map(name -> REACTOR.name(name, () -> OperatorFields.of(name, withShortcut)));
  }
}
