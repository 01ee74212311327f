package io.ribwatch.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Key;
import java.security.cert.Certificate;
import java.security.cert.CertificateEncodingException;
import java.util.Base64;

/** Writes PEM files. */
public final class Pem {
    private Pem() {}

    public static Path certificate(Path file, Certificate certificate)
            throws IOException, CertificateEncodingException {
        return write(file, "CERTIFICATE", certificate.getEncoded());
    }

    public static Path key(Path file, Key key) throws IOException {
        return write(file, "PRIVATE KEY", key.getEncoded());
    }

    private static Path write(Path file, String label, byte[] der) throws IOException {
        String text = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
        return Files.writeString(file, "-----BEGIN " + label + "-----\n" + text + "\n-----END " + label + "-----\n");
    }
}
