namespace Throng {
    /// <summary>Who a ThrongClient is, and whom it trusts.</summary>
    public sealed class ThrongOptions {
        /// <summary>Where the server needs one, and the address does not end in "#token=...".</summary>
        public string Token = "";

        /// <summary>An invitation's short code, in place of the token.</summary>
        public string Code = "";

        /// <summary>A lower role than the token allows.</summary>
        public V1.Role Role;

        /// <summary>
        /// The SHA-256 of the one server certificate to accept, in hexadecimal, with or without
        /// colons. Without it, the system must trust the certificate.
        /// </summary>
        public string Fingerprint = "";

        /// <summary>The time between pings. Four without any answer mean a dead link.</summary>
        public double HeartbeatS = 2;
    }
}
