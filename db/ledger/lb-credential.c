#include "ledger/lb-credential.h"

#include <sodium.h>

/* Stored credentials depend on these, so they never change. They are libsodium's "interactive". */
enum {
    PASSES = 2,
    MEMORY_BYTES = 64 << 20,
};

typedef struct {
    uint8_t salt[crypto_pwhash_SALTBYTES];
    uint8_t key[crypto_sign_PUBLICKEYBYTES];
} Credential;

struct LbSecret {
    Credential credential;
    uint8_t key[crypto_sign_SECRETKEYBYTES];
};

static bool decode(const char *text, void *into, size_t size)
{
    size_t length = 0;

    return text != NULL && sodium_init() >= 0 &&
           sodium_hex2bin(into, size, text, strlen(text), NULL, &length, NULL) == 0 &&
           length == size;
}

static char *encode(const void *bytes, size_t size)
{
    return sodium_bin2hex(g_malloc(2 * size + 1), 2 * size + 1, bytes, size);
}

static LbSecret *derive(const char *pin, const uint8_t salt[crypto_pwhash_SALTBYTES])
{
    uint8_t seed[crypto_sign_SEEDBYTES];

    if (crypto_pwhash(seed, sizeof seed, pin, strlen(pin), salt, PASSES, MEMORY_BYTES,
                      crypto_pwhash_ALG_ARGON2ID13) != 0)
        return NULL;

    LbSecret *self = g_new(LbSecret, 1);

    memcpy(self->credential.salt, salt, sizeof self->credential.salt);
    crypto_sign_seed_keypair(self->credential.key, self->key, seed);
    sodium_memzero(seed, sizeof seed);
    return self;
}

LbSecret *lb_secret_new(const char *pin, GError **error)
{
    g_return_val_if_fail(pin != NULL, NULL);
    g_return_val_if_fail(error == NULL || *error == NULL, NULL);

    uint8_t salt[crypto_pwhash_SALTBYTES];
    LbSecret *self = NULL;

    if (sodium_init() >= 0) {
        randombytes_buf(salt, sizeof salt);
        self = derive(pin, salt);
    }
    if (self == NULL)
        lb_error_set(error, LB_ERROR_STORAGE, _("Not enough memory to protect the PIN"));
    return self;
}

LbSecret *lb_secret_unlock(const char *credential, const char *pin)
{
    g_return_val_if_fail(pin != NULL, NULL);

    Credential known;
    g_autoptr(LbSecret) self =
        decode(credential, &known, sizeof known) ? derive(pin, known.salt) : NULL;

    return self != NULL && sodium_memcmp(known.key, self->credential.key, sizeof known.key) == 0
               ? g_steal_pointer(&self)
               : NULL;
}

void lb_secret_free(LbSecret *self)
{
    g_return_if_fail(self != NULL);

    sodium_memzero(self, sizeof *self);
    g_free(self);
}

char *lb_secret_get_credential(const LbSecret *self)
{
    g_return_val_if_fail(self != NULL, NULL);

    return encode(&self->credential, sizeof self->credential);
}

static GString *spell(const LbEntry *entry, const char *lot_id)
{
    const char *const fields[] = {entry->id,   lb_entry_kind_name(entry->kind),
                                  lot_id,      entry->name,
                                  entry->text, entry->target,
                                  entry->who,  entry->signer};
    GString *message = g_string_new("lotbench");

    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        const char *text = fields[i] != NULL ? fields[i] : "";

        g_string_append_printf(message, " %zu:%s", strlen(text), text);
    }
    return message;
}

char *lb_secret_sign(const LbSecret *self, const LbEntry *entry, const char *lot_id)
{
    g_return_val_if_fail(self != NULL && entry != NULL, NULL);

    g_autoptr(GString) message = spell(entry, lot_id);
    uint8_t signature[crypto_sign_BYTES];

    crypto_sign_detached(signature, NULL, (const uint8_t *)message->str, message->len, self->key);
    return encode(signature, sizeof signature);
}

bool lb_credential_check(const char *credential, const LbEntry *entry, const char *lot_id)
{
    g_return_val_if_fail(entry != NULL && entry->kind < LB_ENTRY_KIND_COUNT, false);

    g_autoptr(GString) message = spell(entry, lot_id);
    uint8_t signature[crypto_sign_BYTES];
    Credential known;

    return decode(credential, &known, sizeof known) &&
           decode(entry->signature, signature, sizeof signature) &&
           crypto_sign_verify_detached(signature, (const uint8_t *)message->str, message->len,
                                       known.key) == 0;
}

bool lb_pin_matches_hash(const char *pin, const char *hash)
{
    g_return_val_if_fail(pin != NULL && hash != NULL, false);

    return sodium_init() >= 0 && crypto_pwhash_str_verify(hash, pin, strlen(pin)) == 0;
}
