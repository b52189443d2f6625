# Makes an authority in this folder, and certificates that it has signed.
set -e
curve="-newkey ec -pkeyopt ec_paramgen_curve:P-256"
openssl req -x509 $curve -nodes -keyout root.key -out root.pem -subj /O=Tests/CN=Root -days 2
sign() {
  openssl req -x509 $2 -nodes -keyout $1.key -out $1.pem -subj /CN=$1 -days 5 -set_serial 0x0A1B \
    -CA root.pem -CAkey root.key -addext basicConstraints=CA:FALSE -addext subjectAltName=DNS:$1.test
}
sign server "$curve"
sign client "-newkey rsa:2048"
openssl pkcs8 -topk8 -in client.key -out client.locked -passout pass:secret
openssl pkcs12 -export -in client.pem -inkey client.key -out client.p12 -passout pass:secret
