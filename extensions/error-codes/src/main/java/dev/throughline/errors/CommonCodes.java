package dev.throughline.errors;

/** The codes of service 00, which every service may use. */
public final class CommonCodes {
  /** 2000000: all went well. */
  public static final ErrorCode SUCCESS = ErrorCode.of(2000000);

  /** 4000402: no handler serves the request's path. */
  public static final ErrorCode UNKNOWN_ROUTE = ErrorCode.of(4000402);

  /** 4000101: any failure in the category validation. */
  public static final ErrorCode VALIDATION = ErrorCode.of(4000101);

  /** 4000201: any failure in the category authentication. */
  public static final ErrorCode AUTHENTICATION = ErrorCode.of(4000201);

  /** 4000301: any failure in the category authorization. */
  public static final ErrorCode AUTHORIZATION = ErrorCode.of(4000301);

  /** 4000401: any failure in the category not found. */
  public static final ErrorCode NOT_FOUND = ErrorCode.of(4000401);

  /** 4000501: any failure in the category conflict. */
  public static final ErrorCode CONFLICT = ErrorCode.of(4000501);

  /** 4000601: any failure in the category business rule. */
  public static final ErrorCode BUSINESS_RULE = ErrorCode.of(4000601);

  /** 5000701: any failure in the category database. */
  public static final ErrorCode DATABASE = ErrorCode.of(5000701);

  /** 5000801: any failure in the category external service. */
  public static final ErrorCode EXTERNAL_SERVICE = ErrorCode.of(5000801);

  /** 5000901: any failure in the category network. */
  public static final ErrorCode NETWORK = ErrorCode.of(5000901);

  /** 5001001: any failure in the category configuration. */
  public static final ErrorCode CONFIGURATION = ErrorCode.of(5001001);

  /** 5001101: any failure in the category message queue. */
  public static final ErrorCode MESSAGE_QUEUE = ErrorCode.of(5001101);

  /** 5001201: any failure in the category transaction. */
  public static final ErrorCode TRANSACTION = ErrorCode.of(5001201);

  /** 5005001: any failure in the category internal. */
  public static final ErrorCode INTERNAL = ErrorCode.of(5005001);

  /** 5009901: any failure in the category unknown. */
  public static final ErrorCode UNKNOWN = ErrorCode.of(5009901);

  private CommonCodes() {}
}
