import java.io.FileReader;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.bouncycastle.asn1.*;
import org.bouncycastle.asn1.x509.*;
import org.bouncycastle.cert.*;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.operator.jcajce.JcaContentVerifierProviderBuilder;

/** Prints what BouncyCastle makes of an LCAR and of attribute certificates: java Check.java SIGNER.pem LCAR CERTIFICATE... */
public class Check {
    public static void main(String[] args) throws Exception {
        var signer = (X509CertificateHolder) new PEMParser(new FileReader(args[0])).readObject();
        var key = new JcaContentVerifierProviderBuilder().build(signer);
        var keyId = new X509ExtensionUtils(new org.bouncycastle.operator.bc.BcDigestCalculatorProvider()
            .get(new AlgorithmIdentifier(org.bouncycastle.asn1.oiw.OIWObjectIdentifiers.idSHA1)))
            .createSubjectKeyIdentifier(signer.getSubjectPublicKeyInfo()).getKeyIdentifier();

        var list = new X509CRLHolder(Files.readAllBytes(Path.of(args[1])));
        BigInteger number = CRLNumber.getInstance(list.getExtension(Extension.cRLNumber).getParsedValue()).getCRLNumber();
        System.out.printf("list v%d number=%d signed=%b issuer=%b key=%b%n", list.toASN1Structure().getVersionNumber(), number,
            list.isSignatureValid(key), list.getIssuer().equals(signer.getSubject()), namesKey(list.getExtensions(), keyId));

        for (String path : Arrays.copyOfRange(args, 2, args.length)) {
            byte[] der = Files.readAllBytes(Path.of(path));
            var c = new X509AttributeCertificateHolder(der);
            System.out.printf("v%d serial=%d signed=%b issuer=%b key=%b der=%b revoked=%b until=%s %s", c.getVersion(), c.getSerialNumber(),
                c.isSignatureValid(key), c.getIssuer().getNames()[0].equals(signer.getSubject()), namesKey(c.getExtensions(), keyId),
                Arrays.equals(der, c.toASN1Structure().getEncoded("DER")), list.getRevokedCertificate(c.getSerialNumber()) != null,
                c.getNotAfter().toInstant(), c.getHolder().getEntityNames()[0]);
            for (Attribute attribute : c.getAttributes()) {
                ASN1Encodable value = attribute.getAttributeValues()[0];
                String text = value instanceof ASN1OctetString ? new String(((ASN1OctetString) value).getOctets()) : ((ASN1String) value).getString();
                System.out.printf(" %s=%s", attribute.getAttrType(), text.replaceAll(" +", " "));
            }
            var point = CRLDistPoint.fromExtensions(c.getExtensions()).getDistributionPoints()[0].getDistributionPoint();
            System.out.printf(" %s %s%n", AuthorityInformationAccess.fromExtensions(c.getExtensions()).getAccessDescriptions()[0].getAccessLocation().getName(),
                GeneralNames.getInstance(point.getName()).getNames()[0].getName());
        }
    }

    static boolean namesKey(Extensions extensions, byte[] keyId) {
        return Arrays.equals(AuthorityKeyIdentifier.fromExtensions(extensions).getKeyIdentifier(), keyId);
    }
}
