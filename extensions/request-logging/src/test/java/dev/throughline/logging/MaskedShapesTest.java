package dev.throughline.logging;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** In each shape, what stands between « and » must go, and all else must stay. */
class MaskedShapesTest {
  private static final String SHAPES =
      """
      Proxy-Authorization: «Basic §» was refused
      Authorization: «SSWS §»
      Authorization: «Digest username="ada", nonce="n", response="§"» sent
      Authorization: «AWS4-HMAC-SHA256 Credential=a/b, SignedHeaders=host;date, Signature=§»
      curl -H 'X-Auth-Token: «§»' -u ada:«§» --password «§» --verbose
      retrying with Bearer «§» in 2s
      Cookie: «lang=en; sid=§; b="§"»
      Set-Cookie: «sid=§»; Path=/; HttpOnly
      {cookie=[«a=b; sid=§»], host=[mill]}
      {a=1, authorization=«Bearer §», b=2}
      [Host:"mill", X-Api-Key:"«§»"]
      TokenRequest[user=ada, password=«two § words»] failed
      Db(credentials=«Pair[a=1, b=§]», pool=3)
      (token=«§»)
      db.password = «§»
      using API key: «§»
      {'secret' => '«§»', 'n' => 1}
      Map(token -> «§», n -> 1)
      Host=db;Password=«a;§»;User Id=ada
      Driver=x;PWD={«a;§»};Port=1
      Endpoint=sb://x/;SharedAccessKeyName=root;SharedAccessKey=«§==»;EntityPath=q
      jdbc:oracle:thin:ada/«§»@db:1521/x
      jdbc:sqlserver://db:1433;user=ada@mill;password=«p@§»;encrypt=true
      postgres://ada:«a/§»@db/x
      [{"name":"X-Api-Key","value":"«§»"},{"name":"Host","value":"mill"}]
      Header(key = authorization, value = «§»)
      POST /oauth/token: 401
      redis://:«§»@cache:6379
      "GET /b?sv=1&sig=«§%3D»&se=2 HTTP/1.1" 200
      {"url":"/cb?access_token=«§»","n":1}
      <user>ada</user><password>«§»</password>
      on field 'password': rejected value [«§»]; codes
      password=«{noop}§» set
      password='«it''s §»' set
      maxTokens=100, total_tokens: 7, token_type=bearer, tokenizer=bpe, passwordFile=/run/p
      {"input_tokens":12,"secretName":"db","hasPassword":true}
      com.mill.TokenExpiredException: too late at Tokens.read(TokenStore.java:12)
      could not refresh token: server said no
      Basic authentication failed, Bearer token missing
      read "/etc/secrets/key": is a directory at token-api:8080
      password= user=ada pass=2
      signingKey=«-----BEGIN CERTIFICATE-----¶§¶-----END CERTIFICATE-----», n=1
      read «-----BEGIN EC PRIVATE KEY-----¶Proc-Type: 4,ENCRYPTED¶¶§¶-----END EC PRIVATE KEY-----» ok
      {"pem":"«-----BEGIN PRIVATE KEY-----\\nMIIE\\nAB»","n":1}
      cut «-----BEGIN PRIVATE KEY-----¶MIIEvQIBADANBgkqhkiG9w0B¶MIIE»... (900 more)
      -----BEGIN CERTIFICATE-----¶MIIB¶-----END CERTIFICATE-----
      got «eyJhbGciOiJIUzI1NiJ9.eyJhIjoxfQ.c2ln-_x». Next eyJhIjoxfQ
      mill:¶  secret: «|¶    §¶¶    §»¶  size: 2
      - token: !vault «>+ # old¶    §»¶  size: 2
      passwords:¶«- §¶- §»¶size: 2
      {"yaml":"a:\\n  token: «|\\n    §»\\n  size: 2"}
      token: «§¶  §»¶size: 2
      db.secret=«§\\¶§»¶size=2
      secret = [¶  «"§",¶  "§"»¶]
      credentials {¶  «id: "§"»¶}
      sent token {« id: "§" »} twice
      <a:Token type="t">¶  «<![CDATA[§</a:Token>]]>»¶</a:Token><b>1</b>
      <secret>«<text>§</text>»</secret> for List<Token> all
      <param name="api-key">«§»</param><param name="size">2</param>
      <key>Password</key> <string>«§»</string><key>Size</key><string>2</string>
      <password value="«§»"/>
      [{"value":"«§}»","key":"token"},{"value":"mill","key":"host"}]
      {"ParameterKey":"/a/secret","Kind":"k","ParameterValue":"«§»"}
      ["run","--token","«§»","-u","ada:«§»","--password","--verbose"]
      [-password, «§», --size, 2]
      [(Authorization, «Bearer §»), (Host, mill)] put("token", "«§»")
      insert into t (token, size) allows [Authorization, Accept], unexpected token '<'
      ALTER USER ada IDENTIFIED BY '«§»' ACCOUNT LOCK
      private key: «§»
      {"token":"«('token»","n":1}
      schema.registry.basic.auth.user.info = «ada:§»
      /in?to=%2Fa%3Ftoken%3D«§»%26n%3D1&b=%7B%22secret%22%3A%22«§»%22%7D
      (apiKey=JOIN_GROUP, apiVersion=9, clientId=c) (apiKey=«ABCDEF», apiVersion=2)
      """;

  private final Masking masking = Masking.defaults();

  static Stream<String> shapes() {
    return SHAPES.lines().map(shape -> shape.replace('¶', '\n'));
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void theSecretGoesAndTheTextAroundItIsWhole(String shape) {
    Random random = new Random(17);
    List<String> all = shapes().toList();
    for (int i = 0; i < 100; i++) {
      String text = i == 0 ? shape : all.get(random.nextInt(all.size())) + "\n" + shape + "\r\nend";
      String secret = "k7" + drawn(random, "abcXYZ019_.~+-") + "q";
      assertThat(masking.text("message", text.replaceAll("[«»]", "").replace("§", secret)))
          .isEqualTo(text.replaceAll("(?s)«.*?»", "***"));
    }
  }

  @Test
  void anySecretGoesFromJsonAtAnyDepthOfStrings() {
    Random random = new Random(17);
    for (int i = 0; i < 3000; i++) {
      String text = login(drawn(random, "ab\"\\'{}[],:= \n"));
      String masked = login("***");
      for (int depth = random.nextInt(4); depth > 0; depth--) {
        text = "{\"body\":" + quoted(text) + "}";
        masked = "{\"body\":" + quoted(masked) + "}";
      }
      assertThat(masking.text("message", text)).as(text).isEqualTo(masked);
    }
  }

  @Test
  void onlyAQuoteThatClosesReachesPastItsLine() {
    assertThat(masking.text("message", "secret=\"a\nb\" set")).isEqualTo("secret=\"***\" set");
    assertThat(masking.text("message", "secret=\"a\nno \"file\" here"))
        .isEqualTo("secret=\"***\"\nno \"file\" here");
    assertThat(masking.text("message", "secret=[a\nb]\npassword:\nnext"))
        .isEqualTo("secret=***\nb]\npassword:\nnext");
  }

  @Test
  void aValueOfSeveralLinesNeverTakesTheStackTrace() {
    String trace =
        "\n\tat com.mill.Wheel.turn(Wheel.java:7)\nCaused by: </token> ]]> -----END A-----";
    for (String cut :
        List.of(
            "token: |\n  k7q",
            "<token><![CDATA[k7q",
            "<token>k7q",
            "token=\"\"\"\nk7q",
            "-----BEGIN PRIVATE KEY-----\nk7q")) {
      assertThat(masking.text("message", cut + trace)).doesNotContain("k7q").endsWith(trace);
    }
  }

  private static String login(String password) {
    return "{\"user\":\"ada\",\"password\":" + quoted(password) + ",\"n\":1}";
  }

  private static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }

  private static String drawn(Random random, String alphabet) {
    return random
        .ints(2 + random.nextInt(20), 0, alphabet.length())
        .mapToObj(i -> alphabet.substring(i, i + 1))
        .collect(Collectors.joining());
  }
}
