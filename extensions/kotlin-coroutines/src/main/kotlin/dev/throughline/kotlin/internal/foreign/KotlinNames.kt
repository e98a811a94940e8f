package dev.throughline.kotlin.internal.foreign

import dev.throughline.internal.foreign.Register

/** This module's register. */
internal object KotlinNames {
  @JvmField val REGISTER = Register(KotlinNames::class.java)

  val THROWN = REGISTER.part(
    "grpc-kotlin",
    "io.grpc.kotlin.AbstractCoroutineServerImpl",
    "a handler's exception is not logged with the id",
  )
  val SERVER_CALLS = THROWN.type("io.grpc.kotlin.ServerCalls")

  val FRAMES = REGISTER.part(
    "Kotlin",
    "kotlin.coroutines.Continuation",
    "withId and forEachTraced give no id to a caller that has no dispatcher, or the unconfined one",
  ).apply { type("kotlin.coroutines.jvm.internal.CoroutineStackFrame") }
}
