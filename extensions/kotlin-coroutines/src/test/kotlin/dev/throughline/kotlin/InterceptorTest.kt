package dev.throughline.kotlin

import dev.throughline.Trace
import dev.throughline.fixtures.Hops
import dev.throughline.fixtures.LogLines
import dev.throughline.fixtures.MissingNames
import dev.throughline.fixtures.Patience
import dev.throughline.fixtures.Seen
import dev.throughline.grpc.GrpcTrace
import dev.throughline.kotlin.internal.foreign.KotlinNames
import io.grpc.ClientInterceptors
import io.grpc.ManagedChannel
import io.grpc.Metadata
import io.grpc.MethodDescriptor
import io.grpc.MethodDescriptor.MethodType
import io.grpc.Server
import io.grpc.ServerMethodDefinition
import io.grpc.ServerServiceDefinition
import io.grpc.Status
import io.grpc.StatusException
import io.grpc.kotlin.ClientCalls
import io.grpc.kotlin.ServerCalls
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder
import io.grpc.stub.MetadataUtils
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.single
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.MethodSource
import java.io.InputStream
import java.net.InetSocketAddress
import java.util.concurrent.atomic.AtomicInteger
import java.util.concurrent.atomic.AtomicReference
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext

private val ID = Metadata.Key.of("x-request-id", Metadata.ASCII_STRING_MARSHALLER)

class InterceptorTest {
  private val hops = Hops()
  private val seen = Seen()
  private lateinit var server: Server
  private lateinit var channel: ManagedChannel

  private object Text : MethodDescriptor.Marshaller<String> {
    override fun stream(value: String): InputStream = value.byteInputStream()

    override fun parse(stream: InputStream): String = stream.readAllBytes().decodeToString()
  }

  private fun method(type: MethodType) =
    MethodDescriptor.newBuilder(Text, Text).setType(type).setFullMethodName("Shop/$type").build()

  private fun handlerOf(type: MethodType, context: CoroutineContext, answer: suspend () -> String) = when (type) {
    MethodType.UNARY -> ServerCalls.unaryServerMethodDefinition(context, method(type)) { answer() }
    MethodType.CLIENT_STREAMING ->
      ServerCalls.clientStreamingServerMethodDefinition(context, method(type)) { it.map { answer() }.single() }
    MethodType.SERVER_STREAMING ->
      ServerCalls.serverStreamingServerMethodDefinition(context, method(type)) { flow { emit(answer()) } }
    else -> ServerCalls.bidiStreamingServerMethodDefinition(context, method(type)) { it.map { answer() } }
  }

  private fun serve(handler: ServerMethodDefinition<String, String>) {
    server = NettyServerBuilder.forAddress(InetSocketAddress("127.0.0.1", 0))
      .addService(ServerServiceDefinition.builder("Shop").addMethod(handler).build())
      .intercept(TraceCoroutineServerInterceptor(hops.config()))
      .build()
      .start()
    channel = NettyChannelBuilder.forAddress(InetSocketAddress("127.0.0.1", server.port)).usePlaintext().build()
  }

  @AfterEach
  fun stop() {
    channel.shutdownNow()
    server.shutdownNow().awaitTermination()
  }

  /** Returns the answer, the id in the headers and the id in the trailers. */
  private suspend fun call(type: MethodType, id: String): List<String?> {
    val headers = AtomicReference<Metadata>()
    val trailers = AtomicReference<Metadata>()
    val line = ClientInterceptors.intercept(
      channel,
      MetadataUtils.newAttachHeadersInterceptor(Metadata().apply { put(ID, id) }),
      MetadataUtils.newCaptureMetadataInterceptor(headers, trailers),
    )
    val answer = when (type) {
      MethodType.UNARY -> ClientCalls.unaryRpc(line, method(type), "q")
      MethodType.CLIENT_STREAMING -> ClientCalls.clientStreamingRpc(line, method(type), flowOf("q"))
      MethodType.SERVER_STREAMING -> ClientCalls.serverStreamingRpc(line, method(type), "q").single()
      else -> ClientCalls.bidiStreamingRpc(line, method(type), flowOf("q")).single()
    }
    return listOf(answer, headers.get()[ID], trailers.get()[ID])
  }

  private fun failureOf(type: MethodType, id: String) = assertThrows<StatusException> { runBlocking { call(type, id) } }

  private fun outcomes(count: Int) = Patience.await().until({ hops.outcomes() }, { it.size == count })

  @ParameterizedTest
  @MethodSource("types")
  fun overlappingCallsEachHaveAndEchoTheirOwnId(type: MethodType) {
    val ids = List(50) { "id-$it" }
    val waiting = AtomicInteger()
    val allIn = CompletableDeferred<Unit>()
    serve(
      handlerOf(type, EmptyCoroutineContext) {
        if (waiting.incrementAndGet() == ids.size) allIn.complete(Unit)
        allIn.await()
        withContext(Dispatchers.IO) { Seen.id() }
      },
    )
    val answers = runBlocking { ids.map { async { call(type, it) } }.map { it.await() } }
    assertThat(answers).isEqualTo(ids.map { listOf(it, it, it) })
    assertThat(outcomes(ids.size)).containsExactlyInAnyOrderElementsOf(ids.map { "$it OK" })
  }

  @ParameterizedTest
  @MethodSource("types")
  fun anExceptionIsLoggedWithTheIdButAChosenStatusIsNot(type: MethodType) {
    serve(
      handlerOf(type, EmptyCoroutineContext) {
        delay(1)
        when (Trace.currentId()) {
          "thrown" -> error("no stock")
          "late" -> withTimeout(1) { awaitCancellation() }
          else -> throw Status.NOT_FOUND.withCause(NoSuchElementException()).asException()
        }
      },
    )
    LogLines().use { log ->
      assertThat(
        listOf("thrown", "late", "chosen").map {
          failureOf(type, it)
        }.map { "${GrpcTrace.idOf(it)} ${it.status.code}" },
      )
        .containsExactly("thrown UNKNOWN", "late CANCELLED", "chosen NOT_FOUND")
      val lines = log.containing("The handler of Shop/$type threw")
      assertThat(lines.map { it.id() }).containsExactly("thrown", "late")
      assertThat(lines.first().error()).hasMessage("no stock")
    }
    assertThat(outcomes(3)).containsExactlyInAnyOrder("thrown FAILED", "late FAILED", "chosen FAILED")
  }

  @Test
  fun withoutGrpcKotlinsNameAnExceptionIsNotLoggedAndTheCallStillEchoesTheId() {
    serve(handlerOf(MethodType.UNARY, EmptyCoroutineContext) { error("no stock") })
    MissingNames.withoutEach(KotlinNames.THROWN) {
      LogLines().use { log ->
        val failure = failureOf(MethodType.UNARY, "A")
        assertThat("${GrpcTrace.idOf(failure)} ${failure.status.code}").isEqualTo("A UNKNOWN")
        assertThat(log.containing("The handler of")).isEmpty()
      }
    }
  }

  // Unconfined, so that the handler has closed the call before gRPC's onCancel returns.
  @ParameterizedTest
  @MethodSource("types")
  fun aCallerThatGivesUpCancelsTheHop(type: MethodType) {
    val began = CompletableDeferred<Unit>()
    serve(
      handlerOf(type, Dispatchers.Unconfined) {
        try {
          began.complete(Unit)
          awaitCancellation()
        } finally {
          seen.at("finally")
        }
      },
    )
    LogLines().use { log ->
      runBlocking {
        val caller = launch { call(type, "A") }
        began.await()
        caller.cancel()
      }
      assertThat(outcomes(1)).containsExactly("A CANCELLED")
      assertThat(seen.take(1)).containsExactly("finally=A")
      assertThat(log.containing("threw")).isEmpty()
    }
  }

  @Test
  fun aJavaServiceOnTheSameServerIsLoggedOnlyWhenItThrows() {
    val handler = io.grpc.stub.ServerCalls.asyncUnaryCall<String, String> { _, answers ->
      check(Trace.currentId() != "thrown")
      answers.onError(IllegalStateException())
    }
    serve(ServerMethodDefinition.create(method(MethodType.UNARY), handler))
    LogLines().use { log ->
      val ids = listOf("thrown", "answered")
      assertThat(ids.map { GrpcTrace.idOf(failureOf(MethodType.UNARY, it)) }).isEqualTo(ids)
      assertThat(log.containing("The handler of").map { it.id() }).containsExactly("thrown")
    }
  }

  @Test
  fun aCallThatThrowsAsItStartsEchoesTheId() {
    serve(ServerMethodDefinition.create(method(MethodType.UNARY)) { _, _ -> error("refused") })
    assertThat(GrpcTrace.idOf(failureOf(MethodType.UNARY, "A"))).isEqualTo("A")
  }

  companion object {
    @JvmStatic
    fun types() = MethodType.entries - MethodType.UNKNOWN
  }
}
