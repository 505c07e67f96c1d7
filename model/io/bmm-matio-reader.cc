// SPDX-License-Identifier: GPL-2.0-only

// MAT 7.3, which is HDF5, through matio.

#include "bmm-array.h"
#include "bmm-byte-reader.h"
#include "bmm-text.h"

#ifdef RIS_HAVE_MATIO

#include <matio.h>
#include <mutex>

namespace ns3::bmm::io
{
namespace
{

/// HDF5 is not safe for threads in every build, and matio has one log for the process.
std::recursive_mutex g_mutex;
/// Whether matio has logged a failure, which for some is all that it does.
bool g_failed = false;

void
Log(int level, char* message)
{
    if (level == MATIO_LOG_LEVEL_ERROR || level == MATIO_LOG_LEVEL_CRITICAL)
    {
        g_failed = true;
    }
}

void
Check(bool holds)
{
    Require(holds && !g_failed, "matio cannot read it as MAT 7.3");
}

/// An open file, and the descriptions of its variables.
struct MatFile
{
    ~MatFile()
    {
        const std::lock_guard lock(g_mutex);
        for (matvar_t* variable : variables)
        {
            Mat_VarFree(variable);
        }
        if (mat != nullptr)
        {
            Mat_Close(mat);
        }
    }

    mat_t* mat{nullptr};
    std::vector<matvar_t*> variables;
};

NumberType
TypeOf(matio_types type)
{
    const bool floating = type == MAT_T_DOUBLE || type == MAT_T_SINGLE;
    const bool isSigned =
        type == MAT_T_INT8 || type == MAT_T_INT16 || type == MAT_T_INT32 || type == MAT_T_INT64;
    const NumberType number{floating   ? 'f'
                            : isSigned ? 'i'
                                       : 'u',
                            Mat_SizeOf(type),
                            HostIsBigEndian()};
    Check(number.IsKnown());
    return number;
}

std::vector<std::complex<double>>
Values(const matvar_t& variable, const void* data, uint64_t count)
{
    std::vector<std::complex<double>> values(count);
    if (count == 0)
    {
        return values;
    }
    Check(data != nullptr);
    const NumberType type = TypeOf(variable.data_type);
    const auto* parts =
        variable.isComplex ? static_cast<const mat_complex_split_t*>(data) : nullptr;
    const auto* real = static_cast<const char*>(parts != nullptr ? parts->Re : data);
    const auto* imaginary = static_cast<const char*>(parts != nullptr ? parts->Im : nullptr);
    for (uint64_t i = 0; i < count; ++i)
    {
        values[i] = {type.Decode(real + i * type.bytes),
                     imaginary != nullptr ? type.Decode(imaginary + i * type.bytes) : 0};
    }
    return values;
}

Numbers
Load(MatFile& file, matvar_t& variable, const Shape& shape)
{
    const std::lock_guard lock(g_mutex);
    g_failed = false;
    Numbers numbers;
    if (variable.data == nullptr)
    {
        const int status = Mat_VarReadDataAll(file.mat, &variable);
        if (status == MATIO_E_OUT_OF_MEMORY)
        {
            throw std::bad_alloc();
        }
        Check(status == 0 && variable.data != nullptr);
    }
    numbers.sparse = variable.class_type == MAT_C_SPARSE;
    if (!numbers.sparse)
    {
        numbers.values = Values(variable, variable.data, Count(shape));
        return numbers;
    }
    const auto& sparse = *static_cast<const mat_sparse_t*>(variable.data);
    numbers.positions = SparsePositions(shape,
                                        {sparse.ir, sparse.ir + sparse.nir},
                                        {sparse.jc, sparse.jc + sparse.njc});
    Check(numbers.positions.size() <= sparse.ndata);
    numbers.values = Values(variable, sparse.data, numbers.positions.size());
    return numbers;
}

void
List(const std::shared_ptr<MatFile>& file,
     matvar_t& variable,
     const std::string& name,
     std::vector<Variable>& variables)
{
    Shape shape;
    if (variable.dims != nullptr)
    {
        shape.assign(variable.dims, variable.dims + variable.rank);
    }
    Variable entry{name, shape, variable.class_type == MAT_C_SPARSE ? 0 : Count(shape), {}};
    if (variable.class_type >= MAT_C_SPARSE && variable.class_type <= MAT_C_UINT64)
    {
        entry.load = [file, &variable, shape] { return Load(*file, variable, shape); };
    }
    AddVariable(variables, entry);
    if (variable.class_type == MAT_C_STRUCT && Count(shape) == 1 && variable.data != nullptr)
    {
        char* const* fields = Mat_VarGetStructFieldnames(&variable);
        for (unsigned i = 0; i < Mat_VarGetNumberOfFields(&variable); ++i)
        {
            if (matvar_t* field = Mat_VarGetStructFieldByIndex(&variable, i, 0))
            {
                List(file, *field, name + "." + fields[i], variables);
            }
        }
    }
}

} // namespace

std::vector<Variable>
ListWithMatio(const std::string& path)
{
    const std::lock_guard lock(g_mutex);
    Mat_LogInitFunc("ris", Log);
    g_failed = false;
    const auto file = std::make_shared<MatFile>();
    file->mat = Mat_Open(path.c_str(), MAT_ACC_RDONLY);
    Check(file->mat != nullptr);
    std::vector<Variable> variables;
    while (matvar_t* variable = Mat_VarReadNextInfo(file->mat))
    {
        file->variables.push_back(variable);
        List(file, *variable, variable->name != nullptr ? variable->name : "", variables);
        g_failed = false; // such as about a class that matio does not know
    }
    Check(true);
    return variables;
}

} // namespace ns3::bmm::io

#else

std::vector<ns3::bmm::io::Variable>
ns3::bmm::io::ListWithMatio(const std::string& path)
{
    Refuse("MAT 7.3 needs matio, which this build lacks; save the file with -v7, or as .npz");
}

#endif
