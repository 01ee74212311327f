package io.ribwatch.api.openapi;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.PropertyNamingStrategies.SnakeCaseStrategy;
import java.util.List;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.jboss.jandex.ClassInfo;
import org.jboss.jandex.DotName;
import org.jboss.jandex.FieldInfo;
import org.jboss.jandex.IndexView;
import org.jspecify.annotations.Nullable;

/** Tells the OpenAPI document which fields can be null. Its scanner does not read {@link Nullable}. */
record Nullability(IndexView index) {
    /** A schema has its record's name, followed by that of a type argument: {@code PageRoute}. */
    void applyTo(String name, Schema object) {
        index.getKnownClasses().stream()
                .filter(type -> type.isRecord() && !type.hasDeclaredAnnotation(JsonInclude.class))
                .filter(type -> type.typeParameters().isEmpty()
                        ? name.equals(type.simpleName())
                        : name.startsWith(type.simpleName()))
                .forEach(type -> mark(type, object));
    }

    private void mark(ClassInfo type, Schema object) {
        for (FieldInfo field : type.fields()) {
            String name = new SnakeCaseStrategy().translate(field.name());
            if (field.hasAnnotation(JsonUnwrapped.class)) {
                mark(index.getClassByName(field.type().name()), object);
            } else if (field.type().hasAnnotation(DotName.createSimple(Nullable.class))
                    && object.getProperties().containsKey(name)) {
                object.addProperty(name, orNull(object.getProperties().get(name)));
            }
        }
    }

    private static Schema orNull(Schema field) {
        // The document passes through its filter more than once.
        if (field.getAnyOf() != null
                || requireNonNullElse(field.getType(), List.of()).contains(Schema.SchemaType.NULL)) {
            return field;
        }
        if (field.getRef() != null) {
            return OASFactory.createSchema()
                    .description(field.getDescription())
                    .anyOf(List.of(
                            OASFactory.createSchema().ref(field.getRef()),
                            OASFactory.createSchema().addType(Schema.SchemaType.NULL)));
        }
        return field.addType(Schema.SchemaType.NULL);
    }
}
