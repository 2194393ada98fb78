/* A lead's PIN as a key pair. Argon2id turns the PIN and a salt into an Ed25519 key, so a lead can
 * sign on any bench, and the benches hold only the salt and the public key. The caller frees all
 * strings. */
#pragma once

#include "lot/lb-entry.h"

typedef struct LbSecret LbSecret;

/* With a new salt. */
LB_MUST_CHECK LbSecret *lb_secret_new(const char *pin, GError **error);

/* NULL if the PIN is not that of the credential. */
LbSecret *lb_secret_unlock(const char *credential, const char *pin);
void lb_secret_free(LbSecret *self);

/* The salt and the public key, as text. */
char *lb_secret_get_credential(const LbSecret *self);

/* The signature of what an entry decides. `lot_id` may be NULL. */
char *lb_secret_sign(const LbSecret *self, const LbEntry *entry, const char *lot_id);
bool lb_credential_check(const char *credential, const LbEntry *entry, const char *lot_id);

/* For the hashes that ledger format 1 kept. */
bool lb_pin_matches_hash(const char *pin, const char *hash);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LbSecret, lb_secret_free)
